/* malloc and its relatives. */
#include <pthread.h>
#include <signal.h>
#include <stdint.h>

#include "check.h"

enum { SLOTS = 64, THREADS = 4, MIB = 1 << 20 };

/* Allocates, resizes and frees at random. Each block is filled with its own byte, which must survive. */
static void *churn(void *number) {
    unsigned seed = (long)number;
    struct { unsigned char *bytes; size_t size; } slots[SLOTS] = {0};
    for (int step = 0; step < 3000; step++) {
        int i = rand_r(&seed) % SLOTS;
        unsigned char mark = (long)number * SLOTS + i;
        size_t size = rand_r(&seed) % (step % 50 == 0 ? 9000 : 200);
        if (rand_r(&seed) % 2) {
            free(slots[i].bytes);
            slots[i].bytes = NULL;
            slots[i].size = 0;
        }
        slots[i].bytes = realloc(slots[i].bytes, size);
        assert(slots[i].bytes != NULL && (uintptr_t)slots[i].bytes % 16 == 0);
        for (size_t j = 0; j < size && j < slots[i].size; j++) {
            assert(slots[i].bytes[j] == mark);
        }
        memset(slots[i].bytes, mark, slots[i].size = size);
    }
    return NULL;
}

static void threads_share_the_heap(void) {
    pthread_t threads[THREADS];
    for (long i = 0; i < THREADS; i++) {
        assert(pthread_create(&threads[i], NULL, churn, (void *)i) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        assert(pthread_join(threads[i], NULL) == 0);
    }
}

static void freed_neighbours_merge(void) {
    static void *blocks[1000];
    for (int i = 0; i < 1000; i++) {
        blocks[i] = malloc(1000);
    }
    for (int i = 0; i < 1000; i++) {
        free(blocks[i * 7 % 1000]);
    }
    void *end = sbrk(0);
    void *volatile big = malloc(1000 * 1000);
    assert(big != NULL && sbrk(0) == end);
}

static void running_out_is_null(void) {
    volatile size_t huge = SIZE_MAX;
    void *volatile block = malloc(huge);
    assert(block == NULL);
    assert((block = calloc(huge / 2 + 1, 2)) == NULL);
    void *last = NULL;
    int count = 0;
    for (; (block = malloc(MIB)) != NULL; count++) {
        last = block;
    }
    assert(count > 100);
    free(last);
    assert((block = malloc(MIB)) != NULL);
}

static void calloc_clears_a_used_block(void) {
    char *volatile block = memset(malloc(100), 1, 100);
    free(block);
    block = calloc(10, 10);
    assert(memchr(block, 1, 100) == NULL);
}

static void a_program_may_call_sbrk_too(void) {
    void *volatile before = malloc(1);
    char *own = memset(sbrk(5), 7, 5);
    churn(NULL);
    free(before);
    assert(memcmp(own, "\7\7\7\7\7", 5) == 0);
}

static void free_twice(void) {
    void *volatile first = malloc(10), *volatile second = malloc(10);
    free(first);
    free(second);
    free(second);
}

static void a_second_free_aborts(void) {
    assert(in_child(free_twice) == -SIGABRT);
}

MAIN(CASE(threads_share_the_heap), CASE(freed_neighbours_merge), CASE(running_out_is_null),
     CASE(calloc_clears_a_used_block), CASE(a_program_may_call_sbrk_too), CASE(a_second_free_aborts))
