/* Where a program and each of its threads begin, and how they end. */
#include <assert.h>
#include <dakota.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

int main(int argc, char **argv);

/* From user.ld. */
extern char __tls_start[], __tls_data_end[], __tls_end[];
extern void (*__constructors_start[])(void), (*__constructors_end[])(void);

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
    size_t size = __tls_end - __tls_start;
    char *variables = __builtin_alloca(size);
    memset(variables, 0, size);
    memcpy(variables, __tls_start, __tls_data_end - __tls_start);
    __asm__ volatile("mv tp, %0" : : "r"(variables) : "memory");
    body(arg);
    syscall(SYS_EXIT, 0, 0, 0);
    __builtin_unreachable();
}

void exit(int exit_code) {
    syscall(__exits_alone ? SYS_EXIT : SYS_EXIT_PROCESS, exit_code, 0, 0);
    __builtin_unreachable();
}

void _exit(int exit_code) {
    exit_process(exit_code);
}

void abort(void) {
    raise(SIGABRT);
    exit_process(-SIGABRT);
}

void __fatal(const char *message) {
    fputs(message, stderr);
    abort();
}

void __assert_failed(const char *condition, const char *file, int line, const char *function) {
    fprintf(stderr, "%s:%d: %s: assertion failed: %s\n", file, line, function, condition);
    abort();
}
