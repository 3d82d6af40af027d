# Title: Tic-Tac-Toe against the computer
# Summary: Played from the terminal, against an opponent that never loses.
# Hint: Type the number of a cell, 1 to 9, in the terminal.
# Needs: extended
#
#   s0  the 3 x 3 matrix, in DDR2

        .equ STACK_TOP, BIOS_BASE + 0x800       # the BIOS leaves its top 512 bytes free
        .equ HUMAN, 1
        .equ COMPUTER, 2

        .macro print string
        la      a0, \string
        jal     put_string
        .endm

_start: li      sp, STACK_TOP
        li      s0, DDR2_BASE
        jal     open_uart
        jal     clear_screen
        jal     draw_grid_lines
        la      a0, panel
        jal     draw_labels

new_game:
        jal     clear_matrix
        print   greeting

turn:   jal     show
        bnez    a0, game_over
ask:    print   your_move
1:      jal     get_byte
        addi    s1, a0, -'1'
        li      t0, 9
        bgeu    s1, t0, 1b
        jal     put_byte
        add     s1, s1, s0
        lbu     t0, 0(s1)
        beqz    t0, 2f
        print   taken
        j       ask
2:      li      t0, HUMAN
        sb      t0, 0(s1)

        jal     judge
        bnez    a0, turn
        li      a0, COMPUTER
        li      a1, -10
        li      a2, 10
        jal     search
        add     t0, s0, a1
        li      t1, COMPUTER
        sb      t1, 0(t0)
        addi    s1, a1, '1'
        print   my_move
        mv      a0, s1
        jal     put_byte
        j       turn

game_over:
        li      t0, COMPUTER            # the only other verdict is a draw
        mv      t1, a0
        la      a0, i_win
        beq     t1, t0, 1f
        la      a0, drawn
1:      jal     put_string
        print   again
2:      jal     get_byte
        ori     a0, a0, 0x20
        li      t0, 'n'
        bne     a0, t0, 2b
        j       new_game

# Shows the matrix on the screen and in the terminal. a0 = the verdict.
show:   mv      s3, ra
        jal     judge
        mv      s4, a0
        mv      a0, a1
        la      a1, winner_frame
        jal     draw_cells
        la      s1, picture
1:      lbu     a0, 0(s1)               # a digit stands for its cell
        addi    t0, a0, -'1'
        li      t1, 9
        bgeu    t0, t1, 2f
        add     t0, t0, s0
        lbu     t0, 0(t0)
        beqz    t0, 2f
        li      a0, 'X'
        li      t1, HUMAN
        beq     t0, t1, 2f
        li      a0, 'O'
2:      jal     put_byte
        addi    s1, s1, 1
        lbu     t0, 0(s1)
        bnez    t0, 1b
        mv      a0, s4
        jr      s3

# Negamax with alpha-beta pruning, for the player a0, between the scores a1 and a2.
# a0 = the best score that the player can force, and a1 = the cell that forces it.
# A win scores 1 more than the cells it leaves empty, so a quick one is better; a draw scores 0.
search: addi    sp, sp, -32
        sw      ra, 0(sp)
        sw      s1, 4(sp)
        sw      s2, 8(sp)
        sw      s3, 12(sp)
        sw      s4, 16(sp)
        mv      s1, a0                  # the player
        mv      s2, a1                  # the best score so far
        mv      s3, a2                  # the most that the opponent will allow
        li      s4, 0                   # the cell to try

1:      add     t0, s0, s4
        lbu     t1, 0(t0)
        bnez    t1, 5f
        sb      s1, 0(t0)
        jal     judge
        beqz    a0, 3f
        sub     a0, a0, s1
        seqz    a0, a0                  # 1 for a win; a draw leaves no cell empty
        addi    t0, s0, 8
2:      lbu     t1, 0(t0)
        seqz    t1, t1
        add     a0, a0, t1
        addi    t0, t0, -1
        bgeu    t0, s0, 2b
        j       4f
3:      xori    a0, s1, HUMAN ^ COMPUTER
        neg     a1, s3
        neg     a2, s2
        jal     search
        neg     a0, a0                  # what is good for one is bad for the other

4:      add     t0, s0, s4
        sb      zero, 0(t0)
        ble     a0, s2, 5f
        mv      s2, a0
        sw      s4, 20(sp)
        bge     s2, s3, 6f
5:      addi    s4, s4, 1
        li      t0, 9
        bne     s4, t0, 1b

6:      mv      a0, s2
        lw      a1, 20(sp)
        lw      ra, 0(sp)
        lw      s1, 4(sp)
        lw      s2, 8(sp)
        lw      s3, 12(sp)
        lw      s4, 16(sp)
        addi    sp, sp, 32
        ret

        .include "lib/screen.s"
        .include "lib/grid.s"
        .include "lib/uart.s"

        .data
panel:  label   11, 37, "T I C - T A C - T O E"
        label   15, 37, "You are X. Type 1 to 9"
        label   17, 37, "in the terminal."
        .half   -1
greeting:
        .asciz  "\r\nTic-Tac-Toe. You are X, and you begin."
picture:
        .ascii  "\r\n\r\n"
        .ascii  " 1 | 2 | 3\r\n"
        .ascii  "---+---+---\r\n"
        .ascii  " 4 | 5 | 6\r\n"
        .ascii  "---+---+---\r\n"
        .asciz  " 7 | 8 | 9\r\n\r\n"
your_move:
        .asciz  "Your move (1-9): "
taken:  .asciz  " is taken.\r\n"
my_move:
        .asciz  "\r\nI take "
i_win:  .asciz  "I win."
drawn:  .asciz  "Draw."
again:  .asciz  " Type n for a new game.\r\n"
