/* Atomics on one and two bytes. RISC-V has instructions only for words, and GCC before 13 calls these for the rest.
   Each updates the word that holds the small value, and tries again if any part of that word changed meanwhile. */
#include <stdbool.h>
#include <stdint.h>

enum operation { REPLACE, ADD, SUBTRACT, AND, OR, XOR };

static uint32_t apply(enum operation operation, uint32_t old, uint32_t operand) {
    switch (operation) {
    case ADD: return old + operand;
    case SUBTRACT: return old - operand;
    case AND: return old & operand;
    case OR: return old | operand;
    case XOR: return old ^ operand;
    default: return operand;
    }
}

/* Returns the old value. `mask` is all ones in the value's width; `expected` is -1, or the only value to change. */
static uint32_t update(volatile void *address, uint32_t mask, enum operation operation, uint32_t operand,
                       long expected) {
    uint32_t *word = (uint32_t *)((uintptr_t)address & -4);
    int shift = (uintptr_t)address % 4 * 8;
    uint32_t seen = __atomic_load_n(word, __ATOMIC_SEQ_CST);
    for (;;) {
        uint32_t old = seen >> shift & mask;
        uint32_t wanted = (seen & ~(mask << shift)) | (apply(operation, old, operand) & mask) << shift;
        if ((expected >= 0 && old != expected) ||
            __atomic_compare_exchange_n(word, &seen, wanted, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {
            return old;
        }
    }
}

/* The compilers reserve these names, so each function gets its own in C and the real one only for the linker.
   The memory orders that follow the arguments are ignored: everything here is sequentially consistent. */
#define FETCH(name, operation, size, type) \
    type __small_##name##_##size(volatile void *address, type operand) __asm__("__atomic_" #name "_" #size); \
    type __small_##name##_##size(volatile void *address, type operand) { \
        return update(address, (type)-1, operation, operand, -1); \
    }

#define ATOMICS(size, type) \
    FETCH(exchange, REPLACE, size, type) \
    FETCH(fetch_add, ADD, size, type) \
    FETCH(fetch_sub, SUBTRACT, size, type) \
    FETCH(fetch_and, AND, size, type) \
    FETCH(fetch_or, OR, size, type) \
    FETCH(fetch_xor, XOR, size, type) \
    bool __small_compare_##size(volatile void *, type *, type) __asm__("__atomic_compare_exchange_" #size); \
    bool __small_compare_##size(volatile void *address, type *expected, type desired) { \
        type old = update(address, (type)-1, REPLACE, desired, *expected); \
        if (old == *expected) { \
            return true; \
        } \
        *expected = old; \
        return false; \
    }

ATOMICS(1, uint8_t)
ATOMICS(2, uint16_t)
