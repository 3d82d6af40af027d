// Title: Mandelbrot set (C)
// Summary: A fractal in fixed point: a C program, as gcc compiled it.
// Hint: It draws once and ends. To write C yourself, start a project with: rvboard new DIR

#include "../c-kit/board.h"

/* Numbers have 12 bits after the point, so that a product fits in a word. */
enum { POINT = 12, ONE = 1 << POINT, MAX_STEPS = 32 };

/* How many steps of z = z * z + c keep z within 2 of the origin. */
static int steps_inside(int real, int imaginary) {
  int x = 0, y = 0, steps = 0;
  for (; steps < MAX_STEPS; steps++) {
    int xx = x * x >> POINT, yy = y * y >> POINT;
    if (xx + yy > 4 * ONE) break;
    y = 2 * x * y / ONE + imaginary;
    x = xx - yy + real;
  }
  return steps;
}

int main(void) {
  static const char shades[MAX_STEPS + 1] = "     ..,,--~~==++****xxxxXXXX%%%#";
  for (int row = 0; row < SCREEN_ROWS; row++) {
    for (int column = 0; column < SCREEN_COLUMNS; column++) {
      int real = (column - 43) * (ONE / 16);
      int imaginary = (2 * row - (SCREEN_ROWS - 1)) * (ONE / 32);
      screen_put(column, row, shades[steps_inside(real, imaginary)]);
    }
    set_leds((2u << row / 4) - 1);
  }
  return 0;
}
