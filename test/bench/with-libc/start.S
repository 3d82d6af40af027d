/* What picolibc needs beyond runtime.h: a heap, and room behind tp for errno. */
  .globl with_libc, __heap_start, __heap_end
with_libc:
  .option norelax
  la tp, thread_data
  j _start

  .bss
  .balign 16
thread_data: .space 4096
__heap_start: .space 1 << 20
__heap_end:
