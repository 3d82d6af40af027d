# Title: Serial monitor
# Summary: Reads and writes memory, sets the LEDs and writes on the screen, from a terminal.
# Hint: Type help in the terminal.
# Needs: extended
#
#   s0  the next character of the line      s1, s2  a command's own      s11  the screen's cursor

        .equ STACK_TOP, BIOS_BASE + 0x800       # the BIOS leaves its top 512 bytes free
        .equ LINE_SIZE, 80
        .equ COMMAND_SIZE, 12           # an entry of `commands`: an address and a name
        .equ DELETE, 0x7F

        .macro print string
        la      a0, \string
        jal     put_string
        .endm

        .macro put character
        li      a0, \character
        jal     put_byte
        .endm

_start: li      sp, STACK_TOP
        jal     open_uart
        li      s3, 0                   # the last byte received
        print   greeting

clear:  jal     clear_screen
        la      a0, heading
        jal     draw_labels
        jal     type_from_top

# ---- Read a line --------------------------------------------------------------------------------

prompt: print   prompt_text
        la      s0, line
        mv      s1, s0
1:      jal     get_byte
        mv      t2, s3
        mv      s3, a0
        li      t0, '\r'
        beq     a0, t0, obey
        li      t1, '\n'
        bne     a0, t1, 2f
        beq     t2, t0, 1b              # CR LF is one line end
        j       obey
2:      li      t0, '\b'
        beq     a0, t0, 3f
        li      t0, DELETE
        beq     a0, t0, 3f
        bgtu    a0, t0, 1b
        li      t0, ' '
        bltu    a0, t0, 1b
        addi    t0, s0, LINE_SIZE - 1
        beq     s1, t0, 1b
        sb      a0, 0(s1)
        addi    s1, s1, 1
        jal     put_byte
        j       1b
3:      beq     s1, s0, 1b
        addi    s1, s1, -1
        print   rub_out
        j       1b

# ---- Find its command ---------------------------------------------------------------------------

obey:   sb      zero, 0(s1)
        print   new_line
        jal     skip_spaces
        beqz    t0, prompt
        la      s1, commands
1:      lw      s2, 0(s1)
        beqz    s2, unknown
        addi    t2, s1, 4
        addi    s1, s1, COMMAND_SIZE
        mv      t3, s0
2:      lbu     t0, 0(t3)
        lbu     t1, 0(t2)
        ori     t0, t0, 0x20            # lower case; the end of the line becomes a space
        bne     t0, t1, 1b
        addi    t2, t2, 1
        addi    t3, t3, 1
        li      t0, ' '
        bne     t1, t0, 2b
        addi    s0, t3, -1
        jr      s2

unknown:
        print   unknown_text
        j       prompt
bad_number:
        print   bad_number_text
        j       prompt

# ---- The commands -------------------------------------------------------------------------------

help:   print   help_text
        j       prompt

peek:   jal     read_number
        mv      s1, a0
        li      a0, 16
        jal     skip_spaces
        beqz    t0, 1f
        jal     read_number
        beqz    a0, prompt
1:      add     s2, s1, a0
2:      mv      a1, s1
        li      a2, 8
        jal     put_hex
        put     ':'
        li      s0, 16
3:      put     ' '
        lbu     a1, 0(s1)
        li      a2, 2
        jal     put_hex
        addi    s1, s1, 1
        addi    s0, s0, -1
        beq     s1, s2, 4f
        bnez    s0, 3b
4:      print   new_line
        bne     s1, s2, 2b
        j       prompt

poke:   jal     read_number
        mv      s1, a0
1:      jal     read_byte
        sb      a0, 0(s1)
        addi    s1, s1, 1
        jal     skip_spaces
        bnez    t0, 1b
        j       prompt

leds:   jal     read_byte
        li      t0, IORAM_BASE
        sb      a0, %lo(IO_LEDS)(t0)
        j       prompt

text:   jal     skip_spaces
        j       2f
1:      jal     type_character
        addi    s0, s0, 1
2:      lbu     a0, 0(s0)
        bnez    a0, 1b
        jal     type_new_line
        j       prompt

# ---- Words and numbers --------------------------------------------------------------------------

# Moves s0 to the next word. t0 = its first character, or 0 at the end of the line.
1:      addi    s0, s0, 1
skip_spaces:
        lbu     t0, 0(s0)
        li      t1, ' '
        beq     t0, t1, 1b
        ret

# a0 = the hexadecimal number at s0. If there is none, the command ends here.
read_byte:
        li      t3, 0xFF
        j       1f
read_number:
        li      t3, -1                  # the largest that is allowed
1:      mv      t2, ra
        jal     skip_spaces
        li      t1, '0'
        bne     t0, t1, 2f
        lbu     t0, 1(s0)
        ori     t0, t0, 0x20
        li      t1, 'x'
        bne     t0, t1, 2f
        addi    s0, s0, 2
2:      li      a0, 0
3:      lbu     t0, 0(s0)
        addi    t1, t0, -'0'
        li      t4, 10
        bltu    t1, t4, 4f
        ori     t1, t0, 0x20
        addi    t1, t1, -'a'
        li      t4, 6
        bgeu    t1, t4, bad_number
        addi    t1, t1, 10
4:      srli    t0, t3, 4
        bgtu    a0, t0, bad_number
        slli    a0, a0, 4
        or      a0, a0, t1
        addi    s0, s0, 1
        lbu     t0, 0(s0)
        andi    t0, t0, ~' '
        bnez    t0, 3b                  # neither a space nor the end
        jr      t2

# Sends the lowest a2 hexadecimal digits of a1.
put_hex:
        mv      t2, ra
1:      addi    a2, a2, -1
        slli    t0, a2, 2
        srl     t0, a1, t0
        andi    t0, t0, 15
        la      a0, digits
        add     a0, a0, t0
        lbu     a0, 0(a0)
        jal     put_byte
        bnez    a2, 1b
        jr      t2

        .include "lib/screen.s"
        .include "lib/teletype.s"
        .include "lib/uart.s"

        .data
        .macro command name
        .word   \name
        .ascii  "\name "
        .balign 4, 0
        .endm

        .balign 4
commands:
        command help
        command peek
        command poke
        command leds
        command text
        command clear
        .word   0

heading:
        label   0, 0, "SERIAL MONITOR: type help in the terminal"
        .half   -1
greeting:
        .asciz  "rvboard monitor. Type help.\r\n"
prompt_text:
        .asciz  "> "
help_text:
        .ascii  "peek ADDR [COUNT]  show bytes\r\n"
        .ascii  "poke ADDR BYTE...  store bytes\r\n"
        .ascii  "leds BYTE          set the LEDs\r\n"
        .ascii  "text WORDS         write on the screen\r\n"
        .ascii  "clear              clear the screen\r\n"
        .asciz  "Numbers are hexadecimal.\r\n"
unknown_text:
        .asciz  "Unknown command. Type help.\r\n"
bad_number_text:
        .ascii  "Bad or missing number."
new_line:
        .asciz  "\r\n"
rub_out:
        .asciz  "\b \b"
digits: .ascii  "0123456789abcdef"

        .bss
line:   .zero   LINE_SIZE
