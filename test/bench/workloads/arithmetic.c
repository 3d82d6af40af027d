/* Multiply and divide: modular powers, Euclid, decimal digits and a matrix product. */
#include "runtime.h"

#define N 24
static int a[N][N], b[N][N], product[N][N];

static u32 power(u32 base, u32 exponent, u32 modulus) {
  u32 result = 1;
  for (; exponent; exponent >>= 1, base = base * base % modulus)
    if (exponent & 1) result = result * base % modulus;
  return result;
}

static u32 gcd(u32 x, u32 y) { return y ? gcd(y, x % y) : x; }

static int digit_sum(int value, int radix) {
  int sum = 0;
  for (; value; value /= radix) sum += value % radix;
  return sum;
}

static void multiply(void) {
  for (int row = 0; row < N; row++)
    for (int column = 0; column < N; column++) {
      long long sum = 0;
      for (int k = 0; k < N; k++) sum += (long long)a[row][k] * b[k][column];
      product[row][column] = sum >> 16;
    }
}

static u32 workload(void) {
  u32 sum = 0;
  for (u32 round = 0; round < ROUNDS(29000); round++) {
    for (u32 i = 0; i < 200; i++) {
      u32 x = next_random();
      sum += power(x & 0x7fff, x >> 16, 65521 - 2 * i) + gcd(x, sum | 1) + digit_sum(x, 7 + (i & 7));
      a[i % N][x % N] = x;
      b[x % N][i % N] = sum;
    }
    multiply();
    sum ^= product[round % N][sum % N];
  }
  return sum;
}
