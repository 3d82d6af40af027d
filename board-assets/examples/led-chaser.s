# Title: LED chaser
# Summary: A light runs to and fro, with a tail dimmed by pulse-width modulation.
# Hint: Watch the LEDs. SW2 off shows the registers at work.
#
# An LED is either on or off. One that is on for a part of every 2 ms looks that much dimmer.
#
#   s1  the last four positions, a byte of LED bits each, with the newest lowest
#   s2  1 while the light moves left, 0 while it moves right

        .equ PERIOD, CLOCK_HZ / 500
        .equ PERIODS_PER_STEP, 45
        .equ DELAY_CLOCKS, 6 + 14       # one turn of the delay loop: an addi and a branch

_start: jal     clear_screen
        la      a0, labels
        jal     draw_labels
        li      s0, IORAM_BASE
        li      s1, 1
        li      s2, 1

step:   li      s3, PERIODS_PER_STEP
period: la      t0, shares
        mv      t1, s1
        li      t2, 0
1:      or      t2, t2, t1              # one more position joins those that are lit
        sb      t2, %lo(IO_LEDS)(s0)
        lw      t3, 0(t0)
2:      addi    t3, t3, -1
        bnez    t3, 2b
        addi    t0, t0, 4
        srli    t1, t1, 8
        la      t3, shares_end
        bne     t0, t3, 1b
        addi    s3, s3, -1
        bnez    s3, period

        andi    t0, s1, 0xFF
        srli    t1, t0, 1
        beqz    s2, 3f
        slli    t1, t0, 1
3:      slli    s1, s1, 8
        or      s1, s1, t1
        andi    t1, t1, 0b10000001      # at either end, turn round
        snez    t1, t1
        xor     s2, s2, t1
        j       step

        .include "lib/screen.s"

        .data
        .balign 4
# How long one, two, three and four positions are lit. So they shine at 100, 40, 15 and 5%.
shares:
        .irp percent, 60, 25, 10, 5
        .word   PERIOD * \percent / 100 / DELAY_CLOCKS
        .endr
shares_end:

labels: label   12, 22, "L E D   C H A S E R"
        label   16, 9, "The head is always on. The three LEDs behind it"
        label   18, 12, "are on for 40%, 15% and 5% of the time."
        .half   -1
