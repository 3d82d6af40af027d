# The rules of Tic-Tac-Toe, and its grid on the left half of the screen.
#
# The matrix is nine bytes, row by row: 0 for an empty cell, else the number of a player.
# s0 must hold its address. These routines change only t and a registers.

        .equ DRAWN, 3
        .equ CELL_SIZE, 9               # characters each way, with a line between two cells
        .equ GRID_SIZE, 3 * CELL_SIZE + 2
        .equ GRID, CHARRAM_BASE + 1 * SCREEN_COLUMNS + 2

clear_matrix:
        sw      zero, 0(s0)
        sw      zero, 4(s0)
        sb      zero, 8(s0)
        ret

# a0 = the winner, DRAWN, or 0 while the game goes on. a1 = a bit for each cell of a winning line.
judge:  li      t0, 0                   # player 1's cells, a bit each
        li      t1, 0                   # player 2's
        addi    t2, s0, 8
1:      lbu     t3, 0(t2)
        slli    t0, t0, 1
        slli    t1, t1, 1
        andi    t4, t3, 1
        or      t0, t0, t4
        srli    t4, t3, 1
        or      t1, t1, t4
        addi    t2, t2, -1
        bgeu    t2, s0, 1b

        li      a0, 0
        li      a1, 0
        la      t2, winning_lines
2:      lhu     t3, 0(t2)
        addi    t2, t2, 2
        beqz    t3, 4f
        li      t5, 1
        and     t4, t0, t3
        beq     t4, t3, 3f
        li      t5, 2
        and     t4, t1, t3
        bne     t4, t3, 2b
3:      mv      a0, t5
        or      a1, a1, t3              # one move can complete two lines
        j       2b

4:      bnez    a0, 5f
        or      t0, t0, t1
        li      t1, 0b111111111
        bne     t0, t1, 5f
        li      a0, DRAWN
5:      ret

draw_grid_lines:
        li      t0, GRID + CELL_SIZE                    # goes down
        li      t1, GRID + CELL_SIZE * SCREEN_COLUMNS   # goes across
        addi    t2, t1, GRID_SIZE
        li      t3, '#'
1:      sb      t3, 0(t0)
        sb      t3, CELL_SIZE + 1(t0)
        sb      t3, 0(t1)
        sb      t3, (CELL_SIZE + 1) * SCREEN_COLUMNS(t1)
        addi    t0, t0, SCREEN_COLUMNS
        addi    t1, t1, 1
        bne     t1, t2, 1b
        ret

# Draws all nine cells. Those with a bit in a0 get a frame, made of the three characters at a1.
draw_cells:
        mv      a7, ra
        li      a2, 0
1:      li      t0, 3
        divu    t1, a2, t0
        remu    t2, a2, t0
        slli    t1, t1, 6
        add     t1, t1, t2
        li      t0, CELL_SIZE + 1
        mul     t1, t1, t0
        li      a3, GRID
        add     a3, a3, t1              # the cell's top left corner

        la      t0, no_frame
        andi    t1, a0, 1
        beqz    t1, 2f
        mv      t0, a1
2:      jal     draw_frame

        add     t0, s0, a2
        lbu     t0, 0(t0)
        slli    t0, t0, 3
        la      a4, marks
        add     a4, a4, t0
        addi    a3, a3, SCREEN_COLUMNS + 1
        li      a5, 7
        jal     draw_picture

        srli    a0, a0, 1
        addi    a2, a2, 1
        li      t0, 9
        bne     a2, t0, 1b
        jr      a7

# Frames the cell at a3 with the characters at t0: across, down, corner.
draw_frame:
        .equ RIGHT_EDGE, CELL_SIZE - 1
        .equ BOTTOM_EDGE, (CELL_SIZE - 1) * SCREEN_COLUMNS
        lbu     t1, 0(t0)
        lbu     t2, 1(t0)
        lbu     t0, 2(t0)
        addi    t3, a3, RIGHT_EDGE - 1
        addi    t4, a3, SCREEN_COLUMNS
1:      sb      t1, 0(t3)
        sb      t1, BOTTOM_EDGE(t3)
        sb      t2, 0(t4)
        sb      t2, RIGHT_EDGE(t4)
        addi    t3, t3, -1
        addi    t4, t4, SCREEN_COLUMNS
        bne     t3, a3, 1b
        sb      t0, 0(a3)
        sb      t0, RIGHT_EDGE(a3)
        sb      t0, BOTTOM_EDGE(a3)
        sb      t0, BOTTOM_EDGE + RIGHT_EDGE(a3)
        ret

# Draws the picture at a4, 7 wide and a5 high, at a3: a character to draw with, then a byte a row.
draw_picture:
        lbu     t0, 0(a4)
        mv      t1, a3
1:      addi    a4, a4, 1
        lbu     t2, 0(a4)
        addi    t3, t1, 6
2:      andi    t4, t2, 1
        mul     t4, t4, t0
        sb      t4, 0(t3)
        srli    t2, t2, 1
        addi    t3, t3, -1
        bgeu    t3, t1, 2b
        addi    t1, t1, SCREEN_COLUMNS
        addi    a5, a5, -1
        bnez    a5, 1b
        ret

        .data
winning_lines:                          # in octal, so a digit is a row
        .half   0007, 0070, 0700, 0111, 0222, 0444, 0421, 0124, 0
marks:  .zero   8
        .byte   'X', 0b1100011, 0b1110111, 0b0111110, 0b0011100, 0b0111110, 0b1110111, 0b1100011
        .byte   'O', 0b0011100, 0b0111110, 0b1100011, 0b1100011, 0b1100011, 0b0111110, 0b0011100
no_frame:
        .ascii  "   "
cursor_frame:
        .ascii  "-|+"
winner_frame:
        .ascii  "***"
        .text
