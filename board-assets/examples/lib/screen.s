# Text on the screen, for both boards. These routines change only t0-t3 and their arguments.

# One entry of a list for draw_labels. A list ends with `.half -1`.
        .macro label row, column, text
        .half   \row * SCREEN_COLUMNS + \column
        .asciz  "\text"
        .endm

clear_screen:
        li      t0, CHARRAM_BASE
        addi    t1, t0, SCREEN_ROWS * SCREEN_COLUMNS - 4
1:      sw      zero, 0(t1)
        addi    t1, t1, -4
        bgeu    t1, t0, 1b
        ret

# Draws the list of labels at a0.
draw_labels:
        lh      t0, 0(a0)
        addi    a0, a0, 2
        bltz    t0, 2f
        li      t1, CHARRAM_BASE
        add     t0, t0, t1
1:      lbu     t1, 0(a0)
        addi    a0, a0, 1
        beqz    t1, draw_labels
        sb      t1, 0(t0)
        addi    t0, t0, 1
        j       1b
2:      ret

# Draws the number a1 in decimal, with its last digit at the address a0.
draw_number:
        li      t0, 10
1:      remu    t1, a1, t0
        addi    t1, t1, '0'
        sb      t1, 0(a0)
        addi    a0, a0, -1
        divu    a1, a1, t0
        bnez    a1, 1b
        ret
