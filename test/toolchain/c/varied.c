/* A bit of everything that makes gcc write another kind of line. It needs no library, and prints
   through Linux's calls, so the same program runs under QEMU. */

typedef unsigned long long u64;

static long call(long number, long first, long second, long third) {
  register long a0 __asm__("a0") = first, a1 __asm__("a1") = second, a2 __asm__("a2") = third;
  register long a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  return a0;
}

void *memcpy(void *to, const void *from, unsigned size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}

void *memset(void *to, int value, unsigned size) {
  while (size--) ((volatile char *)to)[size] = (char)value;
  return to;
}

__attribute__((noinline)) static void print(const char *text) {
  long length = 0;
  while (((const volatile char *)text)[length]) length++;
  call(64, 1, (long)text, length);
}

static void show(const char *name, int value) {
  char digits[13], *at = digits + sizeof digits;
  unsigned rest = value < 0 ? -(unsigned)value : (unsigned)value;
  *--at = 0;
  *--at = '\n';
  do *--at = (char)('0' + rest % 10);
  while (rest /= 10);
  if (value < 0) *--at = '-';
  print(name);
  print(at);
}

/* Variables that are named like registers and instructions. */
int s1 = 5, a0[3] = {1, -2, 3}, add;
short t2 = -300;
signed char tiny = -7;
u64 wide = 0x123456789abcdef0ull;
const double ratio[] = {1.5, -2.25e10};
static int table[200];
static int absent(void) __attribute__((weakref("nowhere")));
int common[30] __attribute__((common));
extern int optional(void) __attribute__((weak));
const char *const words[] = {"a, b; (c) # d", "\"quoted\\\"", "", "tab\there\377", "12345678", "5678", "678"};
struct shape { char name[10]; unsigned sides : 5; int area : 20; int *link; };
struct shape shapes[] = {{"square", 4, -99, &a0[2]}, {"hexagon", 6, 5000, &s1}};
int aligned __attribute__((aligned(64), section(".data.special"))) = 64;
int same(int) __attribute__((alias("fibonacci")));

int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

__attribute__((noinline)) int choose(int which, int x) {
  switch (which) {
    case 0: return x * 2049;
    case 1: return x / -7;
    case 2: return (int)((unsigned)x % 11u);
    case 3: return x ^ 0x7ffff800;
    case 4: return (short)x > t2;
    case 5: return (unsigned char)x >= 200;
    case 7: return x >> 3 | (int)((unsigned)x << 29);
    default: return -x;
  }
}

static int sum(int count, ...) {
  __builtin_va_list list;
  int total = 0;
  __builtin_va_start(list, count);
  while (count--) total += __builtin_va_arg(list, int);
  __builtin_va_end(list);
  return total;
}

static int interpret(const unsigned char *code) {
  static void *const steps[] = {&&stop, &&twice, &&next};
  volatile int frame[900];
  frame[899] = 1;
  goto *steps[*code++];
twice: frame[899] *= 2; goto *steps[*code++];
next: frame[899]++; goto *steps[*code++];
stop: return frame[899];
}

#define TEN(x) x x x x x x x x x x
/* Longer than a branch can reach. */
static int far(volatile int x) {
  for (int round = 0; round < 3; round++)
    if (x & 1) { TEN(TEN(x = x * 3 % 1001; x ^= s1; x += 77;)) }
  return x;
}

int main(void) {
  static int (*volatile through)(int) = same;
  for (unsigned i = 0; i < sizeof words / sizeof *words; i++) show(words[i], (int)i);
  for (int i = 0; i < 200; i++) table[i] = common[i % 30] += i * tiny;
  for (int i = 0; i < 9; i++) show("choose ", choose(i, table[i * 20 + 3]));
  struct shape copy = shapes[s1 & 1];
  show(copy.name, copy.sides + copy.area + *copy.link + aligned + add++);
  wide = wide * wide + (wide >> 13);
  show("wide ", (int)(wide >> 32) ^ (int)wide);
  show("fibonacci ", through(15));
  show("sum ", sum(10, 1, 2, 3, 4, 5, 6, 7, 8, 9, a0[1]));
  show("interpret ", interpret((const unsigned char *)"\1\2\1\1\2"));
  show("far ", far(7));
  show("optional ", (optional != 0) + (absent != 0));
  return 42;
}

__asm__(".text\n.globl _start\n_start: la sp, stack + 8192\n call main\n li a7, 93\n ecall\n"
        ".bss\n.balign 16\nstack: .space 8192\n.text");
