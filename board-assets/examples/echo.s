# Title: Echo
# Summary: Sends back every byte that it receives, unchanged.
# Hint: Type in the terminal, or attach your own from the Serial menu.
# Needs: extended

_start: jal     clear_screen
        la      a0, labels
        jal     draw_labels
        jal     open_uart
        li      s0, IORAM_BASE

1:      jal     get_byte
        sb      a0, %lo(IO_LEDS)(s0)
        jal     put_byte
        j       1b

        .include "lib/screen.s"
        .include "lib/uart.s"

        .data
labels: label   13, 28, "E C H O"
        label   16, 10, "Every byte that comes in goes out again, and"
        label   18, 18, "the LEDs show the last one."
        .half   -1
