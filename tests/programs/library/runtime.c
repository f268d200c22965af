/* What the library does around a program's own code: thread-local variables, destructors and stack probes. */
#include <pthread.h>
#include <stdint.h>
#include <user_lib.h>

#include "check.h"

static void in_thread(void *(*routine)(void *)) {
    pthread_t thread;
    pthread_create(&thread, NULL, routine, NULL);
    pthread_join(thread, NULL);
}

_Thread_local char initial = 'i';
_Thread_local _Alignas(64) char aligned_data[3] = "ab";
_Thread_local _Alignas(256) long aligned_zeros[16];

static void *use_thread_locals(void *unused) {
    volatile uintptr_t data = (uintptr_t)aligned_data, zeros = (uintptr_t)aligned_zeros;
    assert(data % 64 == 0 && zeros % 256 == 0);
    assert(initial++ == 'i' && aligned_data[1]++ == 'b');
    for (int i = 0; i < 16; i++) {
        assert(aligned_zeros[i]-- == 0);
    }
    return unused;
}

static void thread_locals_are_aligned(void) {
    use_thread_locals(NULL);
    in_thread(use_thread_locals);
}

static int farewells = -1; /* where the destructors write */

__attribute__((destructor(101))) static void last(void) {
    write(farewells, "3", 1);
}

__attribute__((destructor(102))) static void second(void) {
    if (write(farewells, "2", 1) == 1) {
        exit(0); /* The rest still run, and none runs again. */
    }
}

__attribute__((destructor)) static void first(void) {
    write(farewells, "1", 1);
}

static void expect_farewells(void (*body)(void), const char *expected) {
    int ends[2];
    char written[8] = "";
    pipe(ends);
    farewells = ends[1];
    in_child(body);
    close(farewells);
    farewells = -1;
    read(ends[0], written, sizeof written - 1);
    assert(strcmp(written, expected) == 0);
}

static void *call_exit(void *unused) {
    exit(unused != NULL);
}

static void exit_in_a_pthread(void) {
    in_thread(call_exit);
}

static void leave_main_thread(void) {
    pthread_exit(NULL);
}

static void end_one_thread(void *unused) {
    call_exit(unused);
}

static void skip_destructors(void) {
    waittid(thread_create(end_one_thread, NULL));
    _exit(0);
}

static void destructors_run_once_as_the_process_exits(void) {
    expect_farewells(yield, "123");
    expect_farewells(exit_in_a_pthread, "123");
    expect_farewells(leave_main_thread, "123");
    expect_farewells(skip_destructors, "");
}

static void signal_zero_asks_whether_a_process_lives(void) {
    assert(kill(getpid(), 0) == 0 && kill(getpid() + 50, 0) == -1 && kill(getpid(), -1) == -1);
}

/* Each array below reaches past the guard page into the main thread's stack, and only its far end is written. */
#pragma GCC diagnostic ignored "-Wframe-larger-than="
#if __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif

static volatile int length = 14000;
static volatile char *volatile kept; /* or the compiler may shorten an array to the part that is used */

static void *fixed_array(void *unused) {
    volatile char array[14000];
    *(kept = array) = 1;
    return array[0] ? unused : NULL;
}

static void *variable_array(void *unused) {
    volatile char array[length];
    array[0] = 1;
    return array[0] ? unused : NULL;
}

/* No frame is larger than the guard page, but two in a row are. */
__attribute__((noinline)) static int leaf(void) {
    volatile char array[3900];
    *(kept = array) = 1;
    return array[0];
}

__attribute__((noinline)) static int nest(int depth) {
    volatile char array[3300];
    kept = array;
    array[sizeof array - 1] = depth == 0 ? leaf() : nest(depth - 1);
    return array[sizeof array - 1];
}

static void *nested_arrays(void *unused) {
    return nest(2) ? unused : NULL;
}

static void *(*overflowing)(void *);

static void overflow(void) {
    in_thread(overflowing);
}

static void a_large_array_faults(void) {
    void *(*routines[])(void *) = {fixed_array, variable_array, nested_arrays};
    for (int i = 0; i < 3; i++) {
        overflowing = routines[i];
        assert(in_child(overflow) == -SIGSEGV);
    }
}

static void an_array_that_fits_is_usable(void) {
    length = 6500;
    in_thread(variable_array);
    assert(leaf() == 1);
}

MAIN(CASE(thread_locals_are_aligned), CASE(destructors_run_once_as_the_process_exits),
     CASE(signal_zero_asks_whether_a_process_lives), CASE(a_large_array_faults), CASE(an_array_that_fits_is_usable))
