/* A switch interpreter: a stack machine that counts Collatz steps. */
#include "runtime.h"

enum { PUSH, LOAD, STORE, ADD, SUB, MUL, AND, SHR, DUP, DROP, LESS, JUMP, JUMP_IF_ZERO, STOP };
enum { START, VALUE, STEPS };

static const u8 program[] = {
    /*  0 */ LOAD, START, STORE, VALUE,
    /*  4 */ PUSH, 1, LOAD, VALUE, LESS, JUMP_IF_ZERO, 47,
    /* 11 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 18 */ LOAD, VALUE, DUP, PUSH, 1, AND, JUMP_IF_ZERO, 36,
    /* 26 */ PUSH, 3, MUL, PUSH, 1, ADD, STORE, VALUE, JUMP, 4,
    /* 36 */ DUP, PUSH, 1, SHR, STORE, VALUE, DROP, JUMP, 4, STOP, STOP,
    /* 47 */ LOAD, START, PUSH, 1, SUB, DUP, STORE, START, JUMP_IF_ZERO, 59, JUMP, 0,
    /* 59 */ STOP};

__attribute__((noipa)) static void interpret(const u8 *code, u32 *variables) {
  u32 operands[16], *top = operands;
  for (const u8 *pc = code;;) {
    switch (*pc++) {
    case PUSH: *++top = *pc++; break;
    case LOAD: *++top = variables[*pc++]; break;
    case STORE: variables[*pc++] = *top--; break;
    case ADD: top--, top[0] += top[1]; break;
    case SUB: top--, top[0] -= top[1]; break;
    case MUL: top--, top[0] *= top[1]; break;
    case AND: top--, top[0] &= top[1]; break;
    case SHR: top--, top[0] >>= top[1]; break;
    case DUP: top++, top[0] = top[-1]; break;
    case DROP: top--; break;
    case LESS: top--, top[0] = top[0] < top[1]; break;
    case JUMP: pc = code + *pc; break;
    case JUMP_IF_ZERO: pc = *top-- ? pc + 1 : code + *pc; break;
    default: return;
    }
  }
}

static u32 workload(void) {
  u32 variables[3] = {0};
  for (u32 round = 0; round < ROUNDS(260); round++) {
    variables[START] = 700 + (next_random() & 255);
    interpret(program, variables);
  }
  return variables[STEPS];
}
