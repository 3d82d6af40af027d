/* A working set of 14 MiB: a sieve, a hash table and a radix sort. */
#include "runtime.h"

#define SIEVE (2 << 20)
#define SLOTS (1 << 20)
#define KEYS (1 << 20)
static u8 composite[SIEVE];
static u32 table[SLOTS], keys[KEYS], sorted[KEYS];

static u32 count_primes(u8 mark) {
  u32 primes = 0;
  for (u32 n = 2; n < SIEVE; n++) {
    if (composite[n] == mark) continue;
    primes++;
    for (u32 multiple = 2 * n; multiple < SIEVE; multiple += n) composite[multiple] = mark;
  }
  return primes;
}

static u32 count_probes(void) {
  u32 probes = 0;
  for (u32 slot = 0; slot < SLOTS; slot++) table[slot] = 0;
  for (u32 i = 0; i < SLOTS / 2; i++) {
    u32 slot = keys[i] * 2654435761u >> 12;
    for (; table[slot] && table[slot] != keys[i]; slot = (slot + 1) % SLOTS) probes++;
    table[slot] = keys[i];
  }
  return probes;
}

static void sort_by_byte(u32 *to, const u32 *from, u32 shift) {
  static u32 starts[257];
  for (u32 i = 0; i < 257; i++) starts[i] = 0;
  for (u32 i = 0; i < KEYS; i++) starts[(from[i] >> shift & 255) + 1]++;
  for (u32 i = 1; i < 256; i++) starts[i] += starts[i - 1];
  for (u32 i = 0; i < KEYS; i++) to[starts[from[i] >> shift & 255]++] = from[i];
}

static u32 workload(void) {
  u32 sum = 0;
  for (u32 round = 0; round < ROUNDS(80); round++) {
    for (u32 i = 0; i < KEYS; i++) keys[i] = next_random();
    sum += count_primes(round + 1) + count_probes();
    for (u32 shift = 0; shift < 32; shift += 16) {
      sort_by_byte(sorted, keys, shift);
      sort_by_byte(keys, sorted, shift + 8);
    }
    sum ^= keys[sum % KEYS];
  }
  return sum;
}
