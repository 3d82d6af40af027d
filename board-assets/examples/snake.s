# Title: Snake
# Summary: The whole game runs in the timer interrupt, and the CPU sleeps in between.
# Hint: Steer with the four buttons (arrow keys) and eat the stars.
# Needs: extended
#
# The screen is the playing field: what is drawn in a cell says what is there. The main program
# only sleeps, so the handler keeps the game in registers and has none to save.
#
#   s0  the screen                      s5  ticks until the next step
#   s1  the head's place in the ring    s6  the buttons that were down at the last tick
#   s2  the tail's                      s7  the score
#   s3  the step from cell to cell      s8  the random number
#   s4  the first turn that is waiting  s9  the second           s10  READY, PLAYING or OVER

        .equ TICK, CLOCK_HZ / 200       # short enough to see the shortest press
        .equ SLOWEST, 22                # ticks for a step
        .equ FASTEST, 9
        .equ RING, DDR2_BASE            # the snake's cells, a halfword each
        .equ RING_MASK, 2 * SCREEN_ROWS * SCREEN_COLUMNS - 1
        .equ START, 16 * SCREEN_COLUMNS + 20
        .equ START_LENGTH, 5
        .equ KNOB, 1 << 4
        .equ WALL, '#'
        .equ FOOD, '*'
        .equ HEAD, '@'
        .equ BODY, 'o'
        .equ READY, 0
        .equ PLAYING, 1
        .equ OVER, 2
        .equ MIE_TIMER, 1 << 7
        .equ MSTATUS_MIE, 1 << 3

_start: li      s0, CHARRAM_BASE
        li      s6, 0
        li      s8, 2017
        jal     new_game
        la      t0, on_timer
        csrw    mtvec, t0
        jal     set_alarm
        li      t0, MIE_TIMER
        csrs    mie, t0
        csrsi   mstatus, MSTATUS_MIE
1:      wfi
        j       1b

# mtimecmp = mtime + TICK. Writing it also lowers the interrupt.
set_alarm:
        li      t0, CLINT_MTIME
1:      lw      t2, 4(t0)
        lw      t1, 0(t0)
        lw      t3, 4(t0)
        bne     t2, t3, 1b              # the low word wrapped between the reads
        li      t3, TICK
        add     t1, t1, t3
        sltu    t3, t1, t3
        add     t2, t2, t3
        li      t0, CLINT_MTIMECMP
        sw      t1, 0(t0)
        sw      t2, 4(t0)
        ret

on_timer:
        jal     set_alarm
        jal     random                  # so that the player's timing picks the food's place
        li      t0, IORAM_BASE
        lhu     t0, %lo(IO_INPUTS)(t0)
        srli    t0, t0, 7
        andi    t0, t0, 0x1F
        not     s11, s6
        and     s11, s11, t0            # the buttons that have just gone down
        mv      s6, t0

        li      t0, OVER
        bne     s10, t0, 1f
        andi    t0, s11, KNOB
        beqz    t0, done
        jal     new_game
        mret
1:      beqz    s11, 2f
        li      s10, PLAYING
        la      a0, no_note
        jal     draw_labels
        jal     steer
2:      beqz    s10, done
        addi    s5, s5, -1
        blez    s5, step
done:   mret

# Notes a turn for each button in s11. Two can wait, so a quick U-turn works.
steer:  la      t0, steps
1:      andi    t1, s11, 1
        lb      t2, 0(t0)
        beqz    t1, 3f
        beqz    t2, 3f
        mv      t1, s4                  # the way that the snake will be going by then
        bnez    s4, 2f
        mv      t1, s3
2:      add     t1, t1, t2              # only a turn to the side makes this odd
        andi    t1, t1, 1
        beqz    t1, 3f
        mv      s9, t2
        bnez    s4, 3f
        mv      s4, t2
        li      s9, 0
3:      addi    t0, t0, 1
        srli    s11, s11, 1
        bnez    s11, 1b
        ret

step:   srli    t0, s7, 1
        li      s5, SLOWEST
        sub     s5, s5, t0
        li      t0, FASTEST
        bge     s5, t0, 1f
        mv      s5, t0
1:      beqz    s4, 2f
        mv      s3, s4
        mv      s4, s9
        li      s9, 0

2:      li      t0, RING
        add     t1, t0, s1
        lhu     a1, 0(t1)
        add     a1, a1, s3              # where the head goes
        add     a2, s0, a1
        lbu     t1, 0(a2)
        li      t2, FOOD
        beq     t1, t2, eat
        add     t1, t0, s2              # the tail moves first, so the head may take its cell
        lhu     t1, 0(t1)
        add     t1, t1, s0
        sb      zero, 0(t1)
        addi    s2, s2, 2
        li      t1, RING_MASK
        and     s2, s2, t1
        lbu     t1, 0(a2)
        bnez    t1, crash
        jal     grow
        mret

eat:    jal     grow
        addi    s7, s7, 1
        jal     show_score
        jal     place_food
        mret

crash:  li      s10, OVER
        la      a0, over_note
        jal     draw_labels
        mret

# Moves the head to the cell a1.
grow:   li      t0, RING
        add     t1, t0, s1
        lhu     t1, 0(t1)
        add     t1, t1, s0
        li      t2, BODY
        sb      t2, 0(t1)
        addi    s1, s1, 2
        li      t1, RING_MASK
        and     s1, s1, t1
        add     t1, t0, s1
        sh      a1, 0(t1)
        add     t1, s0, a1
        li      t2, HEAD
        sb      t2, 0(t1)
        ret

# Puts food in the first free cell from a random one on. A snake that fills the field gets none.
place_food:
        li      t0, 30 * SCREEN_COLUMNS
        remu    t1, s8, t0
        mv      t3, t0
1:      addi    t1, t1, 1
        remu    t1, t1, t0
        add     t2, s0, t1
        lbu     t4, 2 * SCREEN_COLUMNS(t2)
        beqz    t4, 2f
        addi    t3, t3, -1
        bnez    t3, 1b
        ret
2:      li      t4, FOOD
        sb      t4, 2 * SCREEN_COLUMNS(t2)
        ret

random: slli    t0, s8, 13              # xorshift
        xor     s8, s8, t0
        srli    t0, s8, 17
        xor     s8, s8, t0
        slli    t0, s8, 5
        xor     s8, s8, t0
        ret

show_score:
        li      t0, IORAM_BASE
        sb      s7, %lo(IO_LEDS)(t0)
        addi    a0, s0, SCREEN_COLUMNS - 1
        mv      a1, s7
        j       draw_number

new_game:
        mv      s11, ra
        jal     clear_screen
        la      a0, heading
        jal     draw_labels

        li      t0, WALL
        addi    t1, s0, SCREEN_COLUMNS          # along the top and the bottom
        addi    t2, t1, SCREEN_COLUMNS
1:      sb      t0, 0(t1)
        sb      t0, 30 * SCREEN_COLUMNS(t1)
        addi    t1, t1, 1
        bne     t1, t2, 1b
        addi    t2, s0, 31 * SCREEN_COLUMNS     # down the sides
2:      sb      t0, 0(t1)
        sb      t0, SCREEN_COLUMNS - 1(t1)
        addi    t1, t1, SCREEN_COLUMNS
        bne     t1, t2, 2b

        li      s1, 0
        li      s2, 0
        li      a1, START
        li      t0, RING
        sh      a1, 0(t0)
        li      a2, START + START_LENGTH - 1
3:      addi    a1, a1, 1
        jal     grow
        bne     a1, a2, 3b

        li      s3, 1
        li      s4, 0
        li      s5, SLOWEST
        li      s7, 0
        li      s9, 0
        li      s10, READY
        jal     show_score
        jal     place_food
        jr      s11

        .include "lib/screen.s"

        .data
steps:  .byte   1, -SCREEN_COLUMNS, SCREEN_COLUMNS, -1, 0       # east, north, south, west, knob

heading:
        label   0, 0, "S N A K E"
        label   0, 54, "Score"
        label   0, 16, "Press a button to start.        "
        .half   -1
no_note:
        label   0, 16, "                                "
        .half   -1
over_note:
        label   0, 16, "Game over. The knob starts again."
        .half   -1
