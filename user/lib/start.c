/* Where a program and each of its threads begin, and how they end. */
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

int main(int argc, char **argv);

/* From user.ld. */
extern void (*__constructors_start[])(void), (*__constructors_end[])(void);
extern void (*__destructors_start[])(void), (*__destructors_end[])(void);
extern const struct {
    const char *initial_values; /* for the first `initial_size` bytes; the rest start as zeros */
    size_t initial_size, size, alignment;
} __thread_locals;

_Thread_local int errno;
_Thread_local bool __exits_alone;

struct arguments {
    int count;
    char **values;
};

static void run_main(void *pointer) {
    struct arguments *arguments = pointer;
    for (void (**constructor)(void) = __constructors_start; constructor != __constructors_end; constructor++) {
        (*constructor)();
    }
    exit(main(arguments->count, arguments->values));
}

/* The kernel has set up sp and put argc and argv in a0 and a1, so even the entry point can be C. */
_Noreturn void _start(int argc, char **argv) {
    __run_thread(run_main, &(struct arguments){argc, argv});
}

/* A thread's own variables live at the top of its stack, and the compiler finds them through the register tp. */
__attribute__((noinline)) void __run_thread(void (*body)(void *), void *arg) {
    size_t slack = __thread_locals.alignment - 1;
    char *room = __builtin_alloca(__thread_locals.size + slack);
    char *variables = room + (-(uintptr_t)room & slack);
    memset(variables, 0, __thread_locals.size);
    memcpy(variables, __thread_locals.initial_values, __thread_locals.initial_size);
    __asm__ volatile("mv tp, %0" : : "r"(variables) : "memory");
    body(arg);
    syscall(SYS_EXIT, 0, 0, 0);
    __builtin_unreachable();
}

/* Last first. Each is counted before it runs, since it may call exit itself. */
void __run_destructors(void) {
    static atomic_long started;
    long count = __destructors_end - __destructors_start;
    for (long index; count > 0 && (index = count - ++started) >= 0;) {
        __destructors_start[index]();
    }
}

void exit(int exit_code) {
    if (!__exits_alone) {
        __run_destructors();
    }
    syscall(__exits_alone ? SYS_EXIT : SYS_EXIT_PROCESS, exit_code, 0, 0);
    __builtin_unreachable();
}

void _exit(int exit_code) {
    syscall(SYS_EXIT_PROCESS, exit_code, 0, 0);
    __builtin_unreachable();
}

void abort(void) {
    raise(SIGABRT);
    _exit(-SIGABRT);
}

void __fatal(const char *message) {
    fputs(message, stderr);
    abort();
}

void __assert_failed(const char *condition, const char *file, int line, const char *function) {
    fprintf(stderr, "%s:%d: %s: assertion failed: %s\n", file, line, function, condition);
    abort();
}
