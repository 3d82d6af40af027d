# Prints a line. Hover over a word to see what it means; Help (F1) has the memory map.

_start: la    a1, text
        li    a0, 4                     # print a string
        ecall
        li    a0, 10                    # exit
        ecall

        .data
text:   .string "Hello!\n"
