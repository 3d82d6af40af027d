# Title: Typewriter
# Summary: Shows on the screen what you type, using only the 2017 board's receiver.
# Hint: Type in the terminal, and watch the screen.
#
# IORAM holds a single byte. VALID falls when the next one begins and rises when it is complete, so
# the program has one byte's time to deal with each.

        .equ VALID, 1 << 1
        .equ DELETE, 0x7F

_start: li      s0, IORAM_BASE
        jal     clear_screen
        la      a0, heading
        jal     draw_labels
        jal     type_from_top
        li      a0, 0

next:   mv      s1, a0                  # the byte before this one
        li      t0, '_'
        sb      t0, 0(s11)
1:      lbu     t0, %lo(IO_RX_STATUS)(s0)
        andi    t0, t0, VALID
        bnez    t0, 1b
2:      lbu     t0, %lo(IO_RX_STATUS)(s0)
        andi    t0, t0, VALID
        beqz    t0, 2b
        lbu     a0, %lo(IO_RX_DATA)(s0)
        sb      a0, %lo(IO_LEDS)(s0)

        li      t0, '\r'
        beq     a0, t0, new_line
        li      t1, '\n'
        beq     a0, t1, line_feed
        li      t0, '\b'
        beq     a0, t0, rub_out
        li      t0, DELETE
        beq     a0, t0, rub_out
        bgtu    a0, t0, next
        li      t0, ' '
        bltu    a0, t0, next
        jal     type_character
        j       next

line_feed:
        beq     s1, t0, next            # CR LF is one line end
new_line:
        jal     type_new_line
        j       next

rub_out:
        andi    t0, s11, SCREEN_COLUMNS - 1
        beqz    t0, next
        sb      zero, 0(s11)
        addi    s11, s11, -1
        j       next

        .include "lib/screen.s"
        .include "lib/teletype.s"

        .data
heading:
        label   0, 0, "--------------------- T Y P E W R I T E R ----------------------"
        .half   -1
