/* What the adder programs share. Each runs as `NAME [THREADS [COUNT]]`: THREADS threads add 1 to one counter, COUNT
   times each, and the program aborts if an addition was lost. They differ only in their lock() and unlock(). */
#pragma once

#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

/* `me` numbers the threads from 0. Never inlined, so that the debugger and the explorer can name them. */
__attribute__((noinline)) static void lock(int me);
__attribute__((noinline)) static void unlock(int me);

enum { DEFAULT_THREADS = 16, DEFAULT_COUNT = 10000, MAX_THREADS = 100000, MAX_COUNT = 1000000000, BAD_USAGE = 2 };

static volatile long counter;
static long additions_each;

/* Private work that touches no memory. It widens a window, so that the timer falls into it in a short run. */
static void dawdle(void) {
    unsigned value = 2;
    for (int i = 0; i < 300; i++) {
        value = value * value % 10007;
        __asm__ volatile("" : "+r"(value)); /* or the compiler would drop the loop */
    }
}

static void critical_section(void) {
    long seen = counter;
    dawdle();
    counter = seen + 1;
}

static void add(void *number) {
    int me = (long)number;
    for (long left = additions_each; left > 0; left--) {
        lock(me);
        critical_section();
        unlock(me);
    }
}

/* Returns argv[index] as a number, `fallback` if it is not given, or -1 if it is not a number up to `most`. */
static long argument(int argc, char **argv, int index, long fallback, long most) {
    if (index >= argc) {
        return fallback;
    }
    char *end;
    long value = strtol(argv[index], &end, 10);
    return end == argv[index] || *end != '\0' || value > most ? -1 : value;
}

static int run_adders(int argc, char **argv, long max_threads, long default_count) {
    long threads = argument(argc, argv, 1, max_threads < DEFAULT_THREADS ? max_threads : DEFAULT_THREADS, max_threads);
    additions_each = argument(argc, argv, 2, default_count, MAX_COUNT);
    if (argc > 3 || threads < 1 || additions_each < 0) {
        fprintf(stderr, "usage: %s [THREADS [COUNT]], with 1 to %ld threads and a count of 0 to %d\n", argv[0],
                max_threads, MAX_COUNT);
        return BAD_USAGE;
    }

    long start = get_time();
    int *tids = malloc(threads * sizeof *tids);
    for (long i = 0; i < threads; i++) {
        if (tids == NULL || (tids[i] = thread_create(add, (void *)i)) < 0) {
            fprintf(stderr, "%s: the machine's memory holds only %ld of these threads\n", argv[0], i);
            return EXIT_FAILURE;
        }
    }
    for (long i = 0; i < threads; i++) {
        waittid(tids[i]);
    }
    printf("the threads took %ld ms\n", get_time() - start);
    printf("counter is %ld, expected %ld\n", counter, threads * additions_each);
    assert(counter == threads * additions_each);
    return EXIT_SUCCESS;
}
