/* Programs for `--races`. Each racy_* case has exactly one data race, on `data`; the ordered_* cases have none. */
#include "rt.h"

static volatile long data;
static volatile char bytes[8];
static int flag;
static long first, second;
static usize fds[2];

#define STORE(order) __atomic_store_n(&flag, 1, order)
#define AWAIT(order) while (!__atomic_load_n(&flag, order)) yield()
#define FENCE(order) __atomic_thread_fence(order)

/* The main thread runs `reader` while another runs `writer`. */
#define PAIR(name, writer, reader) \
    static void name(void) { writer; exit(0); } \
    static void run_##name(void) { long tid = spawn(name, 0); reader; join(tid); }

static void increment(void) {
    for (int i = 0; i < 100; i++) data = data + 1;
    exit(0);
}
CASE(racy_increments) {
    long x = spawn(increment, 0), y = spawn(increment, 0), z = spawn(increment, 0);
    join(x), join(y), join(z);
}
CASE(ordered_by_create_and_join) {
    for (int i = 0; i < 50; i++) data = 0, join(spawn(increment, 0));
}

PAIR(sleeping, data = 1, sleep(50); (void)data)
CASE(racy_despite_a_sleep) { run_sleeping(); }

PAIR(locking, lock(first); data = 1; unlock(first), lock(second); (void)data; unlock(second))
CASE(racy_under_two_mutexes) { first = mutex(1), second = mutex(1), run_locking(); }
CASE(ordered_by_a_mutex) { first = second = mutex(1), run_locking(); }
CASE(ordered_by_a_spinning_mutex) { first = second = mutex(0), run_locking(); }

PAIR(posting, data = 1; up(first), down(first); (void)data)
CASE(ordered_by_a_semaphore) { first = semaphore(0), run_posting(); }
PAIR(posting_early, up(first); data = 1, down(first); (void)data)
CASE(racy_after_the_up) { first = semaphore(0), run_posting_early(); }

PAIR(signalling, lock(first); unlock(first); data = 1; signal(second), await(second, first); (void)data)
CASE(ordered_by_a_signal) { first = mutex(1), second = condvar(), lock(first), run_signalling(); }

PAIR(piping, data = 1; write(fds[1], "x", 1), read(fds[0], bytes, 1); (void)data)
CASE(ordered_by_a_pipe) { pipe(fds), run_piping(); }
PAIR(closing, data = 1; close(fds[1]), read(fds[0], bytes, 1); (void)data)
CASE(ordered_by_closing_a_pipe) { pipe(fds), run_closing(); }

/* A child hears from one thread and then ends, which the other sees as the end of a pipe or by waiting for it. */
static usize back[2];
static long child;
static void (*ending)(void);
static void hear_and_end(void) { read(fds[0], bytes, 1), ending(); }
static void start_child(void (*how)(void)) {
    ending = how, pipe(fds), pipe(back);
    long pid = fork();
    if (pid == 0) join(spawn(hear_and_end, 0));
    child = pid, close(back[1]);
}
static void exit_process(void) { CALL(4012, 0, 0, 0); }
static void abort_process(void) { kill(getpid(), SIGABRT); }
PAIR(outliving, data = 1; write(fds[1], "x", 1), read(back[0], bytes, 1); (void)data)
CASE(ordered_by_a_pipe_that_exit_process_closes) { start_child(exit_process), run_outliving(); }
CASE(ordered_by_a_pipe_that_a_signal_closes) { start_child(abort_process), run_outliving(); }
PAIR(reaping, data = 1; write(fds[1], "x", 1), reap(child); (void)data)
CASE(ordered_by_a_process_that_a_second_thread_ends) { start_child(exit_process), run_reaping(); }

PAIR(reading, read(fds[0], &data, 1), yield(); (void)data)
CASE(racy_with_the_kernels_copy) { pipe(fds), write(fds[1], "x", 1), run_reading(); }

PAIR(releasing, data = 1; STORE(__ATOMIC_RELEASE), AWAIT(__ATOMIC_ACQUIRE); (void)data)
CASE(ordered_by_release_and_acquire) { run_releasing(); }
PAIR(fencing, data = 1; FENCE(__ATOMIC_RELEASE); STORE(__ATOMIC_RELAXED),
     AWAIT(__ATOMIC_RELAXED); FENCE(__ATOMIC_ACQUIRE); (void)data)
CASE(ordered_by_fences) { run_fencing(); }
PAIR(fencing_volatile, data = 1; FENCE(__ATOMIC_SEQ_CST); bytes[0] = 1,
     while (!bytes[0]) yield(); FENCE(__ATOMIC_SEQ_CST); (void)data)
CASE(ordered_by_fences_around_a_volatile) { run_fencing_volatile(); }
PAIR(not_acquiring, data = 1; STORE(__ATOMIC_RELEASE), AWAIT(__ATOMIC_RELAXED); (void)data)
CASE(racy_without_an_acquire) { run_not_acquiring(); }

/* Spelt out, since compilers differ in how they make a relaxed store. */
#define RELAXED_STORE() asm volatile("amoswap.w zero, %1, %0" : "+A"(flag) : "r"(1) : "memory")
PAIR(not_releasing, data = 1; RELAXED_STORE(), AWAIT(__ATOMIC_ACQUIRE); (void)data)
CASE(racy_without_a_release) { run_not_releasing(); }
PAIR(fencing_early, FENCE(__ATOMIC_RELEASE); bytes[1] = 1; data = 1; RELAXED_STORE(),
     AWAIT(__ATOMIC_ACQUIRE); (void)data)
CASE(racy_after_the_fence) { run_fencing_early(); }

PAIR(adding, __atomic_fetch_add(&data, 1, __ATOMIC_RELAXED), __atomic_fetch_add(&data, 1, __ATOMIC_RELAXED))
CASE(ordered_atomics) { run_adding(); }
PAIR(half_atomic, __atomic_fetch_add(&data, 1, __ATOMIC_RELAXED), data = data + 1)
CASE(racy_with_an_atomic) { run_half_atomic(); }

PAIR(neighbours, bytes[2] = 1, bytes[3] = 1)
CASE(ordered_neighbouring_bytes) { run_neighbours(); }

/* A lock of one byte is taken with an atomic on its whole word, which here holds what it guards too. */
static struct __attribute__((aligned(4))) { volatile char guarded, lock; } tiny;
static void add_under_a_tiny_lock(void) {
    while (__atomic_test_and_set(&tiny.lock, __ATOMIC_ACQUIRE)) yield();
    tiny.guarded = tiny.guarded + 1, data = data + 1;
    __atomic_clear(&tiny.lock, __ATOMIC_RELEASE);
}
PAIR(locking_a_byte, add_under_a_tiny_lock(), add_under_a_tiny_lock())
CASE(ordered_by_a_lock_of_one_byte) { run_locking_a_byte(); }

static void use_the_stack(void) {
    volatile long local = 1;
    exit(local);
}
static void start_and_wait(void) { join(spawn(use_the_stack, 0)), exit(0); }
CASE(ordered_reuse_of_a_stack) {
    long x = spawn(start_and_wait, 0);
    sleep(5), join(spawn(use_the_stack, 0)), join(x);
}

CASE(ordered_in_two_processes) {
    long pid = fork();
    join(spawn(increment, 0));
    if (pid == 0) exit(0);
    reap(pid);
}

/* The detector's limits, and the explorer's. */
PAIR(lingering, data = 1, yield(); (void)data; for (long turn = 0;; turn++) asm volatile("" : : "r"(turn)))
CASE(endless_after_a_race) { run_lingering(); }

enum { MANY_WORDS = 1300000 };
static void fill_heap(void) {
    volatile long *heap = (long *)CALL(4005, MANY_WORDS * sizeof(long), 0, 0);
    for (long i = 0; i < MANY_WORDS; i++) heap[i] = i;
}
PAIR(filling, down(first), fill_heap(); up(first))
CASE(too_many_words) { first = semaphore(0), run_filling(); }

static void work_long(void) {
    for (long turn = 0; turn < 15000000; turn++) asm volatile("" : : "r"(turn));
}
PAIR(flickering, data = 1; data = 2; data = 3, yield(); if (data == 2) work_long())
CASE(long_under_some_schedules) { run_flickering(); }
