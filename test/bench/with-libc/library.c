/* Lives in libc, in many warm functions: formatting, parsing, sorting, the heap, strings and soft floats. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../workloads/runtime.h"

#define RECORDS 64

struct record {
  char *name;
  long count;
  double weight;
};

static int by_name(const void *a, const void *b) {
  return strcmp(((const struct record *)a)->name, ((const struct record *)b)->name);
}

static void make_line(char *line, size_t size) {
  static const char *const words[] = {"anchor", "Bridge", "candle", "Dune", "ember", "Fjord", "grove", "Harbour"};
  u32 x = next_random();
  time_t when = x >> 2;
  struct tm date;
  int length = snprintf(line, size, "%s-%04x,%ld,%.4f,", words[x & 7], x >> 20, (long)(x % 99991) - 500, (x >> 9) / 977.0);
  strftime(line + length, size - length, "%Y-%m-%d %H:%M", gmtime_r(&when, &date));
}

static struct record parse(char *line) {
  char *rest;
  struct record record = {strdup(strtok_r(line, ",", &rest))};
  for (char *letter = record.name; *letter; letter++) *letter = toupper((u8)*letter);
  record.count = strtol(strtok_r(0, ",", &rest), 0, 10);
  record.weight = strtod(strtok_r(0, ",", &rest), 0);
  int year, month, day;
  if (sscanf(rest, "%d-%d-%d", &year, &month, &day) == 3) record.count += year + month * day;
  return record;
}

static u32 workload(void) {
  u32 sum = 0;
  for (u32 round = 0; round < ROUNDS(2200); round++) {
    struct record *records = calloc(RECORDS, sizeof *records);
    char line[96];
    for (int i = 0; i < RECORDS; i++) {
      make_line(line, sizeof line);
      sum += strlen(line) + (strstr(line, "-12-") != 0);
      records[i] = parse(line);
    }
    qsort(records, RECORDS, sizeof *records, by_name);
    double total = 0;
    for (int i = 0; i < RECORDS; i++) {
      sum += bsearch(&records[i], records, RECORDS, sizeof *records, by_name) != 0;
      total += sqrt(records[i].weight) * sin(records[i].count) + log(records[i].weight + i + 1);
    }
    snprintf(line, sizeof line, "%12.6e %s", total, records[round % RECORDS].name);
    for (char *letter = line; *letter; letter++) sum = sum * 31 + *letter;
    for (int i = 0; i < RECORDS; i++) free(records[i].name);
    free(records);
  }
  return sum;
}
