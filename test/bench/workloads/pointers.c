/* Function pointers: a heap sort with a comparison callback, and objects with methods. */
#include "runtime.h"

typedef int (*compare)(const u32 *, const u32 *);

static int ascending(const u32 *a, const u32 *b) { return (*a > *b) - (*a < *b); }
static int by_low_half(const u32 *a, const u32 *b) { return (int)(*a & 0xffff) - (int)(*b & 0xffff); }

__attribute__((noipa)) static void sift(u32 *heap, u32 at, u32 count, compare order) {
  for (u32 child; (child = 2 * at + 1) < count; at = child) {
    if (child + 1 < count && order(&heap[child], &heap[child + 1]) < 0) child++;
    if (order(&heap[at], &heap[child]) >= 0) return;
    u32 held = heap[at];
    heap[at] = heap[child];
    heap[child] = held;
  }
}

static void sort(u32 *values, u32 count, compare order) {
  for (u32 at = count / 2; at-- > 0;) sift(values, at, count, order);
  while (count > 1) {
    u32 top = values[0];
    values[0] = values[--count];
    values[count] = top;
    sift(values, 0, count, order);
  }
}

struct shape {
  u32 (*area)(const struct shape *);
  u32 width, height;
};

static u32 rectangle(const struct shape *s) { return s->width * s->height; }
static u32 triangle(const struct shape *s) { return s->width * s->height >> 1; }
static u32 ellipse(const struct shape *s) { return s->width * s->height * 201 >> 8; }
static u32 frame(const struct shape *s) { return 2 * (s->width + s->height) - 4; }

static u32 values[2048];
static struct shape shapes[256];

static u32 workload(void) {
  static u32 (*const kinds[])(const struct shape *) = {rectangle, triangle, ellipse, frame};
  u32 sum = 0;
  for (u32 i = 0; i < 256; i++) shapes[i] = (struct shape){kinds[next_random() & 3], i + 2, 300 - i};
  for (u32 round = 0; round < ROUNDS(1900); round++) {
    for (u32 i = 0; i < 2048; i++) values[i] = next_random();
    sort(values, 2048, round & 1 ? ascending : by_low_half);
    for (u32 i = 0; i < 40000; i++) sum += shapes[i & 255].area(&shapes[i & 255]) ^ values[i & 2047];
  }
  return sum;
}
