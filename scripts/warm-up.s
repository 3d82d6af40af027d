# The build runs this, so that the bytecode which it saves has the translator in it.

        .bss
words:  .space  16384

        .text
_start: li      s0, 2000
round:  la      a0, words + 8192
        jal     outer
        addi    s0, s0, -1
        bnez    s0, round
        li      a0, 0
        li      a7, 93
        ecall

outer:  addi    sp, sp, -16
        sw      ra, 12(sp)
        jal     fill
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

fill:   addi    a1, a0, 256
1:      sw      a1, 0(a0)
        addi    a0, a0, 4
        bne     a0, a1, 1b
        ret
