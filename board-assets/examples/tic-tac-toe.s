# Title: Tic-Tac-Toe
# Summary: Two players take turns at the buttons.
# Hint: Move with the four buttons (arrow keys) and mark a cell with the knob (Enter).
#
#   s0  the 3 x 3 matrix, in DDR2       s4  the verdict, or 0 while the game goes on
#   s1  IORAM                           s5  the buttons that were down at the last look
#   s2  the cursor's cell, 0-8          s6  released buttons that are yet to be handled
#   s3  whose turn it is, 1 or 2

        .equ EAST, 1 << 0
        .equ NORTH, 1 << 1
        .equ SOUTH, 1 << 2
        .equ WEST, 1 << 3
        .equ KNOB, 1 << 4
        .equ SCORES, 12                 # three words after the matrix: X, O, tied
        .equ PANEL, 36                  # the column where the text begins
        .equ STATUS_SIZE, 2 + 17 + 2    # an entry of `statuses`: a place, a text and an end mark

_start: li      s0, DDR2_BASE
        li      s1, IORAM_BASE
        li      s5, 0
        li      s6, 0
        sw      zero, SCORES(s0)
        sw      zero, SCORES + 4(s0)
        sw      zero, SCORES + 8(s0)
        jal     clear_screen
        jal     draw_grid_lines
        jal     draw_logo
        la      a0, panel
        jal     draw_labels

new_game:
        jal     clear_matrix
        li      s2, 4
        li      s3, 1

# Brings the screen and the LEDs up to date with the matrix.
show:   jal     judge
        mv      s4, a0
        mv      a0, a1
        la      a1, winner_frame
        li      t0, 0
        bnez    s4, 1f
        li      a0, 1
        sll     a0, a0, s2
        la      a1, cursor_frame
        li      t0, 0xF0                # the left four LEDs for player 1
        li      t1, 1
        beq     s3, t1, 1f
        li      t0, 0x0F                # the right four for player 2
1:      sb      t0, %lo(IO_LEDS)(s1)
        jal     draw_cells

        li      a2, CHARRAM_BASE + 25 * SCREEN_COLUMNS + PANEL + 4
        mv      a0, a2
        lw      a1, SCORES(s0)
        jal     draw_number
        addi    a0, a2, 8
        lw      a1, SCORES + 4(s0)
        jal     draw_number
        addi    a0, a2, 20
        lw      a1, SCORES + 8(s0)
        jal     draw_number

        la      a0, players_note
        addi    a2, s3, -1              # statuses 0 and 1 are turns, 2 to 4 are verdicts
        beqz    s4, 2f
        la      a0, again_note
        addi    a2, s4, 1
2:      jal     draw_labels
        li      t0, STATUS_SIZE
        mul     a2, a2, t0
        la      a0, statuses
        add     a0, a0, a2
        jal     draw_labels

# A button acts when it is released. Each is watched on its own, so presses may overlap.
wait:   bnez    s6, 2f
1:      lhu     t0, %lo(IO_INPUTS)(s1)
        srli    t0, t0, 7
        andi    t0, t0, 0x1F
        beq     t0, s5, 1b
        not     s6, t0
        and     s6, s6, s5
        mv      s5, t0
        j       wait
2:      neg     t0, s6
        and     t0, t0, s6              # the lowest of them
        xor     s6, s6, t0

        li      t1, KNOB
        beq     t0, t1, mark
        li      t1, 3
        divu    t2, s2, t1              # row
        remu    t3, s2, t1              # column
        andi    t4, t0, EAST | WEST     # counting modulo 3, 8 (WEST) is a step back
        add     t3, t3, t4
        andi    t4, t0, NORTH | SOUTH   # and 2 (NORTH) is a step back, 4 (SOUTH) one on
        add     t2, t2, t4
        remu    t2, t2, t1
        remu    t3, t3, t1
        mul     s2, t2, t1
        add     s2, s2, t3
        j       show

mark:   bnez    s4, new_game
        add     t0, s0, s2
        lbu     t1, 0(t0)
        beqz    t1, 1f
        la      a0, taken_note
        jal     draw_labels
        j       wait
1:      sb      s3, 0(t0)
        xori    s3, s3, 3               # 1 and 2 change places
        jal     judge
        beqz    a0, show
        slli    a0, a0, 2
        add     a0, a0, s0
        lw      t0, SCORES - 4(a0)
        addi    t0, t0, 1
        sw      t0, SCORES - 4(a0)
        j       show

# Three words of three letters.
draw_logo:
        mv      a7, ra
        la      a0, logo
        li      a3, CHARRAM_BASE + 1 * SCREEN_COLUMNS + PANEL
        li      a1, 3
1:      li      a2, 3
2:      lbu     t0, 0(a0)
        la      a4, letters
        add     a4, a4, t0
        li      a5, 5
        jal     draw_picture
        addi    a0, a0, 1
        addi    a3, a3, 9
        addi    a2, a2, -1
        bnez    a2, 2b
        addi    a3, a3, 6 * SCREEN_COLUMNS - 3 * 9
        addi    a1, a1, -1
        bnez    a1, 1b
        jr      a7

        .include "lib/screen.s"
        .include "lib/grid.s"

        .data
letters:
big_t:  .byte   '@', 0b1111111, 0b0011100, 0b0011100, 0b0011100, 0b0011100
big_i:  .byte   '@', 0b0111110, 0b0011100, 0b0011100, 0b0011100, 0b0111110
big_c:  .byte   '@', 0b0111111, 0b1100000, 0b1100000, 0b1100000, 0b0111111
big_a:  .byte   '@', 0b0111110, 0b1100011, 0b1111111, 0b1100011, 0b1100011
big_o:  .byte   '@', 0b0111110, 0b1100011, 0b1100011, 0b1100011, 0b0111110
big_e:  .byte   '@', 0b1111111, 0b1100000, 0b1111100, 0b1100000, 0b1111111
logo:   .byte   big_t - letters, big_i - letters, big_c - letters
        .byte   big_t - letters, big_a - letters, big_c - letters
        .byte   big_t - letters, big_o - letters, big_e - letters

panel:  label   19, PANEL, "-------------------------"
        label   23, PANEL, "-------------------------"
        label   25, PANEL, "X       O       Tied"
        label   29, PANEL, "Buttons move, knob marks."
        .half   -1

        .macro status text
        label   21, PANEL, "\text"
        .half   -1
        .endm
statuses:
        status  "Player 1 to move"
        status  "Player 2 to move"
        status  "Player 1 wins   "
        status  "Player 2 wins   "
        status  "Draw            "

players_note:
        label   27, PANEL, "Player 1: X   Player 2: O"
        .half   -1
taken_note:
        label   27, PANEL, "That cell is taken.      "
        .half   -1
again_note:
        label   27, PANEL, "The knob starts again.   "
        .half   -1
