# Title: Character set
# Summary: Shows every character of the font, with its code.
# Hint: A character's code is its row plus its column, so A is 0x41.

        .equ FIRST, 0x20
        .equ LAST, 0x7E
        .equ TABLE, CHARRAM_BASE + 8 * SCREEN_COLUMNS + 13

_start: jal     clear_screen
        la      a0, labels
        jal     draw_labels

        li      t0, TABLE
        li      t1, FIRST
        li      t2, LAST
1:      sb      t1, 0(t0)
        addi    t0, t0, 3
        addi    t1, t1, 1
        andi    t3, t1, 15
        bnez    t3, 2f
        addi    t0, t0, 2 * SCREEN_COLUMNS - 16 * 3     # after 16, two rows down
2:      bleu    t1, t2, 1b

        j       .                       # a jump to itself ends a program

        .include "lib/screen.s"

        .data
labels: label   2, 19, "C H A R A C T E R   S E T"
        label   5, 13, "0  1  2  3  4  5  6  7  8  9  A  B  C  D  E  F"
        label   6, 10, "+-------------------------------------------------"
        .irp digit, 2, 3, 4, 5, 6, 7
        label   (3 + 2 * \digit), 10, "|"
        label   (4 + 2 * \digit), 5, "0x\digit\()0 |"
        .endr
        label   22, 5, "The quick brown fox jumps over the lazy dog."
        label   24, 5, "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG!"
        label   28, 5, "A cell is the byte at 0x20000000 + 64 * row + column."
        .half   -1
