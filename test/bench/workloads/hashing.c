/* Long straight runs that use every register: an add-rotate-xor cipher and a mixing network. */
#include "runtime.h"

#define ROTATE(x, n) ((x) << (n) | (x) >> (32 - (n)))
#define MIX(a, b, c, d) \
  (a += b, d = ROTATE(d ^ a, 15), c += d, b = ROTATE(b ^ c, 11), a += b, d = ROTATE(d ^ a, 9), c += d, b = ROTATE(b ^ c, 5))

static u32 state[16], schedule[64];

__attribute__((noipa)) static void scramble(u32 *out, const u32 *in) {
  u32 a = in[0], b = in[1], c = in[2], d = in[3], e = in[4], f = in[5], g = in[6], h = in[7];
  u32 i = in[8], j = in[9], k = in[10], l = in[11], m = in[12], n = in[13], o = in[14], p = in[15];
  for (int round = 0; round < 10; round++) {
    MIX(a, e, i, m), MIX(b, f, j, n), MIX(c, g, k, o), MIX(d, h, l, p);
    MIX(a, f, k, p), MIX(b, g, l, m), MIX(c, h, i, n), MIX(d, e, j, o);
  }
  out[0] = a, out[1] = b, out[2] = c, out[3] = d, out[4] = e, out[5] = f, out[6] = g, out[7] = h;
  out[8] = i, out[9] = j, out[10] = k, out[11] = l, out[12] = m, out[13] = n, out[14] = o, out[15] = p;
}

__attribute__((noipa)) static void compress(u32 *hash, u32 *w) {
  for (int t = 16; t < 64; t++) w[t] = w[t - 16] + (ROTATE(w[t - 13], 7) ^ w[t - 13] >> 3) + (ROTATE(w[t - 2], 19) ^ w[t - 5]);
  u32 a = hash[0], b = hash[1], c = hash[2], d = hash[3], e = hash[4], f = hash[5];
  for (int t = 0; t < 64; t++) {
    u32 first = f + (ROTATE(d, 6) ^ ROTATE(d, 21)) + ((d & e) ^ (~d & a)) + w[t];
    u32 second = (ROTATE(a, 2) ^ ROTATE(a, 13)) + ((a & b) ^ (b & c));
    f = e, e = d, d = c + first, c = b, b = a, a = first + second;
  }
  hash[0] += a, hash[1] += b, hash[2] += c, hash[3] += d, hash[4] += e, hash[5] += f;
}

static u32 workload(void) {
  for (int i = 0; i < 16; i++) state[i] = next_random();
  for (u32 round = 0; round < ROUNDS(5000000); round++) {
    scramble(schedule, state);
    compress(state, schedule);
  }
  return state[0];
}
