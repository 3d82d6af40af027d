# Title: Mandelbrot set (C)
# Summary: A fractal in fixed point: a C program, as gcc compiled it.
# Hint: It draws once and ends. To write C yourself, start a project with: rvboard new DIR
#
# Written by gcc from mandelbrot.c, which lies beside this file:
#   gcc -march=rv32im -mabi=ilp32 -ffreestanding -Os -S

	.file	"mandelbrot.c"
	.option nopic
	.attribute arch, "rv32i2p1_m2p0"
	.attribute unaligned_access, 0
	.attribute stack_align, 16
	.text
	.section	.text.startup,"ax",@progbits
	.align	2
	.globl	main
	.type	main, @function
main:
	addi	sp,sp,-32
	li	a6,4096
	li	t3,-4096
	lui	t4,%hi(.LANCHOR0)
	sw	s0,28(sp)
	sw	s1,24(sp)
	addi	t0,a6,-2048
	sw	s2,20(sp)
	sw	s3,16(sp)
	sw	s4,12(sp)
	li	t1,536870912
	li	a2,0
	addi	t3,t3,128
	li	t6,-12288
	li	t5,32
	li	t2,16384
	addi	t4,t4,%lo(.LANCHOR0)
	addi	a6,a6,1280
	li	s0,2
	li	s1,805306368
.L2:
	slli	s3,a2,8
	add	s3,s3,t3
	mv	s2,t1
	addi	a0,t6,1280
.L6:
	li	a3,0
	li	a1,0
	li	a7,0
	li	a4,0
	li	a5,0
.L3:
	mul	a5,a5,a7
	sub	a4,a4,a1
	addi	a3,a3,1
	div	a5,a5,t0
	add	a7,s3,a5
	add	a5,a4,a0
	beq	a3,t5,.L4
	mul	a4,a5,a5
	mul	a1,a7,a7
	srai	a4,a4,12
	srai	a1,a1,12
	add	s4,a4,a1
	ble	s4,t2,.L3
.L4:
	add	a3,t4,a3
	lbu	a5,0(a3)
	addi	a0,a0,256
	addi	s2,s2,1
	sb	a5,-1(s2)
	bne	a0,a6,.L6
	srai	a5,a2,2
	sll	a5,s0,a5
	addi	a5,a5,-1
	andi	a5,a5,0xff
	sb	a5,2(s1)
	addi	a2,a2,1
	addi	t1,t1,64
	bne	a2,t5,.L2
	lw	s0,28(sp)
	lw	s1,24(sp)
	lw	s2,20(sp)
	lw	s3,16(sp)
	lw	s4,12(sp)
	li	a0,0
	addi	sp,sp,32
	jr	ra
	.size	main, .-main
	.section	.rodata
	.align	2
	.set	.LANCHOR0,. + 0
	.type	shades.0, @object
	.size	shades.0, 33
shades.0:
	.ascii	"     ..,,--~~==++****xxxxXXXX%%%#"
