/* Hardware floating point: bodies under gravity in doubles, and a filter and Mandelbrot's set in singles. */
#include <math.h>

#include "../workloads/runtime.h"

#define BODIES 12
#define SAMPLES 512
#define TAPS 16

static struct {
  double at[3], speed[3], mass;
} bodies[BODIES];
static float samples[SAMPLES], taps[TAPS];

static double between_0_and_1(void) { return (next_random() >> 8) / 16777216.0; }

static void move_bodies(double step) {
  for (int i = 0; i < BODIES; i++)
    for (int j = 0; j < i; j++) {
      double apart[3], square = 0.01;
      for (int k = 0; k < 3; k++) apart[k] = bodies[i].at[k] - bodies[j].at[k], square += apart[k] * apart[k];
      double pull = step / (square * sqrt(square));
      for (int k = 0; k < 3; k++) {
        bodies[i].speed[k] -= apart[k] * bodies[j].mass * pull;
        bodies[j].speed[k] += apart[k] * bodies[i].mass * pull;
      }
    }
  for (int i = 0; i < BODIES; i++)
    for (int k = 0; k < 3; k++) bodies[i].at[k] += step * bodies[i].speed[k];
}

static float loudest(void) {
  float peak = 0;
  for (int at = 0; at + TAPS < SAMPLES; at++) {
    float sum = 0;
    for (int tap = 0; tap < TAPS; tap++) sum += samples[at + tap] * taps[tap];
    if (fabsf(sum) > peak) peak = fabsf(sum);
  }
  return peak;
}

static u32 escape_time(float real, float imaginary) {
  u32 time = 0;
  for (float x = 0, y = 0; time < 64 && x * x + y * y < 4; time++) {
    float next = x * x - y * y + real;
    y = 2 * x * y + imaginary;
    x = next;
  }
  return time;
}

static u32 workload(void) {
  u32 sum = 0;
  for (int i = 0; i < BODIES; i++) {
    bodies[i].mass = 0.1 + between_0_and_1();
    for (int k = 0; k < 3; k++) bodies[i].at[k] = 8 * between_0_and_1();
  }
  for (int tap = 0; tap < TAPS; tap++) taps[tap] = sin(tap + 1) / (tap + 1);
  for (u32 round = 0; round < ROUNDS(4400); round++) {
    for (int step = 0; step < 8; step++) move_bodies(0.0001);
    for (int at = round % 8; at < SAMPLES; at += 8) samples[at] = between_0_and_1() - 0.5;
    sum = sum * 3 + (u32)(1e6f * loudest()) + (int)(1e6 * bodies[round % BODIES].at[0]);
    for (int i = 0; i < 100; i++) sum += escape_time(3 * between_0_and_1() - 2, 2 * between_0_and_1() - 1);
  }
  return sum;
}
