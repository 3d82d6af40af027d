# The 16550 of the extended board. These routines change only t0-t2 and a0.

        .equ LSR_DATA_READY, 1 << 0
        .equ LSR_READY_TO_SEND, 1 << 5
        .equ IER_RECEIVED, 1 << 0
        .equ MIE_EXTERNAL, 1 << 11

# Lets a received byte wake the CPU from wfi. mstatus.MIE stays off, so no handler is needed.
open_uart:
        li      t0, UART_BASE
        li      t1, IER_RECEIVED
        sb      t1, %lo(UART_IER)(t0)
        li      t1, MIE_EXTERNAL
        csrs    mie, t1
        ret

# a0 = the next byte. It sleeps until there is one.
get_byte:
        li      t0, UART_BASE
1:      lbu     t1, %lo(UART_LSR)(t0)
        andi    t1, t1, LSR_DATA_READY
        bnez    t1, 2f
        wfi
        j       1b
2:      lbu     a0, %lo(UART_RBR)(t0)
        ret

# Sends the byte a0.
put_byte:
        li      t0, UART_BASE
1:      lbu     t1, %lo(UART_LSR)(t0)
        andi    t1, t1, LSR_READY_TO_SEND
        beqz    t1, 1b
        sb      a0, %lo(UART_THR)(t0)
        ret

# Sends the string at a0.
put_string:
        addi    sp, sp, -16
        sw      ra, 0(sp)
        mv      t2, a0
        j       2f
1:      jal     put_byte
        addi    t2, t2, 1
2:      lbu     a0, 0(t2)
        bnez    a0, 1b
        lw      ra, 0(sp)
        addi    sp, sp, 16
        ret
