# Types on the screen below its two top rows. After the last row it goes on at the first: scrolling
# would take so long that a program with no receive queue would miss bytes.
#
# s11 is the cursor's address. These routines change only t0-t2.

        .equ PAGE_TOP, CHARRAM_BASE + 2 * SCREEN_COLUMNS
        .equ PAGE_END, CHARRAM_BASE + SCREEN_ROWS * SCREEN_COLUMNS

# Types the character a0.
type_character:
        sb      a0, 0(s11)
        addi    s11, s11, 1
        andi    t0, s11, SCREEN_COLUMNS - 1
        beqz    t0, 1f
        ret

type_new_line:
        sb      zero, 0(s11)
        ori     s11, s11, SCREEN_COLUMNS - 1
        addi    s11, s11, 1
1:      li      t0, PAGE_END
        bne     s11, t0, 2f
type_from_top:
        li      s11, PAGE_TOP
2:      addi    t0, s11, SCREEN_COLUMNS - 4     # wipes the row
3:      sw      zero, 0(t0)
        addi    t0, t0, -4
        bgeu    t0, s11, 3b
        ret
