/* What picolibc needs from the board: a console, a clock and a way to end. */

#include <stdio.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

enum { CALL_READ_CHARACTER = 12, CALL_EXIT = 93 };

static int host_call(int number, int argument) {
  register int a0 __asm__("a0") = argument;
  register int a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a7) : "memory");
  return a0;
}

#ifdef BOARD_ORIGINAL

/* This board's UART cannot send, so text goes to the screen. */
static void put(char character) {
  enum { CELLS = SCREEN_COLUMNS * SCREEN_ROWS };
  static unsigned cursor;
  if (cursor >= CELLS) {
    for (unsigned cell = 0; cell < CELLS; cell += 4) {
      unsigned below = cell + SCREEN_COLUMNS;
      REG32(CHARRAM_BASE + cell) = below < CELLS ? REG32(CHARRAM_BASE + below) : 0;
    }
    cursor -= SCREEN_COLUMNS;
  }
  if (character == '\r' || character == '\n') cursor -= cursor % SCREEN_COLUMNS;
  else REG8(CHARRAM_BASE + cursor++) = (uint8_t)character;
  if (character == '\n') cursor += SCREEN_COLUMNS;
}

/* VALID falls at a start bit and rises with the byte. There is no queue: a byte that comes and
   goes while the program is busy elsewhere is lost. */
static int get(void) {
  while (REG8(IO_RX_STATUS) & 0x02) {
  }
  while (!(REG8(IO_RX_STATUS) & 0x02)) {
  }
  return REG8(IO_RX_DATA);
}

#else

static void put(char character) { uart_put((uint8_t)character); }

/* Only the host call can tell the end of piped input, but a trap handler would catch it. */
static int get(void) { return CSR_READ(mtvec) ? uart_get() : host_call(CALL_READ_CHARACTER, 0); }

#endif

static int console_put(char character, FILE *stream) {
  (void)stream;
  put(character);
  return (unsigned char)character;
}

/* A terminal's Enter key sends CR, where C expects LF. CR LF counts once. */
static int console_get(FILE *stream) {
  static int previous;
  (void)stream;
  int byte = get();
  if (byte == '\n' && previous == '\r') byte = get();
  previous = byte;
  if (byte < 0) return _FDEV_EOF;
  return byte == '\r' ? '\n' : byte;
}

static FILE input = FDEV_SETUP_STREAM(NULL, console_get, NULL, _FDEV_SETUP_READ);
static FILE output = FDEV_SETUP_STREAM(console_put, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdin = &input;
FILE *const stdout = &output;
FILE *const stderr = &output;

void _exit(int status) {
#ifndef BOARD_ORIGINAL
  CSR_WRITE(mie, 0);
  CSR_WRITE(mtvec, 0);
#endif
  host_call(CALL_EXIT, status);
  /* The original board passes over ecall, and halts here. */
  for (;;) {
  }
}

/* For abort() and a failed assert(), which end as they would in a shell. */
pid_t getpid(void) { return 1; }

int kill(pid_t process, int signal) {
  (void)process;
  _exit(128 + signal);
}

/* For clock() and time(). Both count from reset. */
clock_t times(struct tms *used) {
  *used = (struct tms){.tms_utime = (clock_t)(clocks() / (CLOCK_HZ / CLOCKS_PER_SEC))};
  return used->tms_utime;
}

int gettimeofday(struct timeval *time, void *zone) {
  uint64_t now = clocks();
  (void)zone;
  time->tv_sec = (time_t)(now / CLOCK_HZ);
  time->tv_usec = (suseconds_t)(now % CLOCK_HZ / (CLOCK_HZ / 1000000));
  return 0;
}
