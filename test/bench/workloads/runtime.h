/* The least that lets one ELF run both on the board and under qemu-riscv32. */

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;

/* Sizes the work: 1000 is the full benchmark. */
#ifndef SCALE
#define SCALE 1000
#endif
#define ROUNDS(full) ((u32)((u64)(full) * SCALE / 1000) + 1)

static u32 workload(void);

static u32 seed = 2017;

static inline u32 next_random(void) {
  seed ^= seed << 13;
  seed ^= seed >> 17;
  seed ^= seed << 5;
  return seed;
}

static inline void host_call(u32 number, u32 first, const void *second, u32 third) {
  register u32 a0 __asm__("a0") = first;
  register const void *a1 __asm__("a1") = second;
  register u32 a2 __asm__("a2") = third;
  register u32 a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
}

__attribute__((used, aligned(16))) static u8 stack[1 << 18];

__attribute__((used)) static void print_checksum(void) {
  u32 checksum = workload();
  char text[9];
  for (int digit = 0; digit < 8; digit++) text[digit] = "0123456789abcdef"[checksum >> (28 - 4 * digit) & 15];
  text[8] = '\n';
  host_call(64, 1, text, sizeof text);
  host_call(93, 0, 0, 0);
}

__asm__(".globl _start\n"
        "_start:\n"
        ".option push\n"
        ".option norelax\n"
        "  la gp, __global_pointer$\n"
        ".option pop\n"
        "  la sp, stack + (1 << 18)\n"
        "  j print_checksum\n");
