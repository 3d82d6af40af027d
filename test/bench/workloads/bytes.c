/* Byte loops: copying, a table CRC, a search, a histogram and run-length coding. */
#include "runtime.h"

#define SIZE 16384
static u8 text[SIZE + 1], copy[SIZE + 1], packed[2 * SIZE];
static u32 crc_table[256], histogram[256];

__attribute__((noipa)) static u32 copy_upper(u8 *to, const u8 *from) {
  u32 length = 0;
  for (; from[length]; length++) to[length] = from[length] >= 'a' ? from[length] - 32 : from[length];
  return length;
}

__attribute__((noipa)) static u32 crc(const u8 *data, u32 length) {
  u32 value = ~0u;
  while (length--) value = crc_table[(value ^ *data++) & 255] ^ value >> 8;
  return ~value;
}

__attribute__((noipa)) static u32 occurrences(const u8 *data, const char *word) {
  u32 count = 0;
  for (; *data; data++) {
    u32 i = 0;
    while (word[i] && data[i] == word[i]) i++;
    count += !word[i];
  }
  return count;
}

__attribute__((noipa)) static u32 pack(u8 *to, const u8 *from, u32 length) {
  u32 size = 0;
  for (u32 at = 0, run; at < length; at += run) {
    for (run = 1; run < 255 && at + run < length && from[at + run] == from[at];) run++;
    to[size++] = run;
    to[size++] = from[at];
  }
  return size;
}

static u32 workload(void) {
  u32 sum = 0;
  for (u32 i = 0; i < 256; i++) {
    u32 value = i;
    for (int bit = 0; bit < 8; bit++) value = value >> 1 ^ (value & 1 ? 0xedb88320 : 0);
    crc_table[i] = value;
  }
  for (u32 i = 0; i < SIZE; i++) text[i] = i && next_random() & 3 ? text[i - 1] : 'a' + next_random() % 26;
  for (u32 round = 0; round < ROUNDS(14000); round++) {
    text[next_random() % SIZE] = 'a' + round % 26;
    u32 length = copy_upper(copy, text);
    for (u32 i = 0; i < length; i++) histogram[copy[i]]++;
    sum += crc(packed, pack(packed, copy, length)) + occurrences(copy, "EEET") + histogram['E'];
  }
  return sum;
}
