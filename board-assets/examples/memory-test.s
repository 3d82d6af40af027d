# Title: Memory test
# Summary: Finds the size of DDR2, then writes and checks every bit of it both ways.
# Hint: 64 MiB take two minutes in real time, so try full speed.
#
#   s0  the start of DDR2       s2  the pattern's mask: 0, then all ones
#   s1  its size                s3  where the next mark of a progress bar goes

        .equ SCRAMBLE, 0x9E3779B1       # odd, so no two addresses get the same pattern
        .equ BAR_LENGTH, 32
        .equ FIRST_BAR, CHARRAM_BASE + 12 * SCREEN_COLUMNS + 24

_start: jal     clear_screen
        la      a0, labels
        jal     draw_labels
        li      s0, DDR2_BASE
        li      s4, SCRAMBLE

        # DDR2 repeats through its window, so its size is the first step that leads back to word 0.
        li      s1, 512
        sw      zero, 0(s0)
1:      slli    s1, s1, 1
        add     t0, s0, s1
        sw      s1, 0(t0)
        lw      t0, 0(s0)
        beqz    t0, 1b
        li      a0, CHARRAM_BASE + 8 * SCREEN_COLUMNS + 28
        srli    a1, s1, 10
        jal     draw_number

        li      s2, 0
        li      s3, FIRST_BAR
pass:   la      a0, write
        jal     sweep
        la      a0, check
        jal     sweep
        not     s2, s2
        bnez    s2, pass

        la      a0, passed
        li      t0, 0xFF
finish: li      t1, IORAM_BASE
        sb      t0, %lo(IO_LEDS)(t1)
        jal     draw_labels
        j       .

# Calls the routine at a0 on each part of DDR2 in turn, from a1 up to a2, and draws a bar.
sweep:  mv      s5, ra
        mv      a1, s0
        li      t0, BAR_LENGTH
        divu    s6, s1, t0
        add     s7, s0, s1
1:      add     a2, a1, s6
        jalr    a0
        li      t0, '#'
        sb      t0, 0(s3)
        addi    s3, s3, 1
        bne     a1, s7, 1b
        addi    s3, s3, 2 * SCREEN_COLUMNS - BAR_LENGTH
        jr      s5

write:  mul     t0, a1, s4
        xor     t0, t0, s2
        sw      t0, 0(a1)
        addi    a1, a1, 4
        bne     a1, a2, write
        ret

check:  mul     t0, a1, s4
        xor     t0, t0, s2
        lw      t1, 0(a1)
        bne     t0, t1, fail
        addi    a1, a1, 4
        bne     a1, a2, check
        ret

# Shows the address a1 in hexadecimal, from its last digit to its first.
fail:   li      t0, CHARRAM_BASE + 23 * SCREEN_COLUMNS + 27
1:      andi    t1, a1, 15
        la      t2, digits
        add     t1, t1, t2
        lbu     t1, 0(t1)
        sb      t1, 0(t0)
        addi    t0, t0, -1
        srli    a1, a1, 4
        bnez    a1, 1b
        la      a0, failed
        li      t0, 0b10101010
        j       finish

        .include "lib/screen.s"

        .data
labels: label   4, 8, "D D R 2   M E M O R Y   T E S T"
        label   8, 8, "Size                  KiB"
        label   12, 8, "Write pattern  [................................]"
        label   14, 8, "Check          [................................]"
        label   16, 8, "Write inverse  [................................]"
        label   18, 8, "Check          [................................]"
        .half   -1
passed: label   23, 8, "PASSED"
        .half   -1
failed: label   23, 8, "FAILED at 0x"
        .half   -1
digits: .ascii  "0123456789ABCDEF"
