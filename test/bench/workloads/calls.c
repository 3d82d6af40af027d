/* Calls and recursion: Fibonacci, eight queens, and a search tree. */
#include "runtime.h"

__attribute__((noinline)) static u32 fibonacci(u32 n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static u32 queens(u32 all, u32 columns, u32 left, u32 right) {
  if (columns == all) return 1;
  u32 ways = 0;
  for (u32 open = all & ~(columns | left | right); open; open &= open - 1) {
    u32 bit = open & -open;
    ways += queens(all, columns | bit, (left | bit) << 1, (right | bit) >> 1);
  }
  return ways;
}

struct node {
  struct node *left, *right;
  u32 key;
};
static struct node pool[2000];

__attribute__((noinline)) static struct node *insert(struct node *tree, struct node *leaf) {
  if (!tree) return leaf;
  if (leaf->key < tree->key) tree->left = insert(tree->left, leaf);
  else tree->right = insert(tree->right, leaf);
  return tree;
}

__attribute__((noinline)) static u32 weigh(const struct node *tree, u32 depth) {
  return tree ? (weigh(tree->left, depth + 1) ^ weigh(tree->right, depth + 1)) + tree->key * depth : 0;
}

static u32 workload(void) {
  u32 sum = 0;
  for (u32 round = 0; round < ROUNDS(1400); round++) {
    struct node *tree = 0;
    for (u32 i = 0; i < 2000; i++) {
      pool[i] = (struct node){0, 0, next_random()};
      tree = insert(tree, &pool[i]);
    }
    sum += weigh(tree, 1) + fibonacci(24 + (round & 1)) + queens((256 << (round & 1)) - 1, 0, 0, 0);
  }
  return sum;
}
