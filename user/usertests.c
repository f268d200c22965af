/* Runs the programs one after another and checks each exit code. A program that is missing fails. */
#include "usertests.h"

static const struct test tests[] = {
    /* Processes */
    {0, {"hello_world"}},
    {0, {"fantastic_text"}},
    {0, {"cmdline_args", "1", "2", "3"}},
    {0, {"exit"}},
    {0, {"yield"}},
    {0, {"forktest_simple"}},
    {0, {"forktest"}},
    {0, {"forktest2"}},
    {0, {"forktree"}},
    {0, {"matrix"}},
    {0, {"sleep_simple"}},
    {0, {"sleep"}},
    {0, {"until_timeout", "infloop", "50"}},

    /* Files and pipes */
    {0, {"filetest_simple"}},
    {0, {"cat", "filea"}},
    {0, {"huge_write"}},
    {0, {"rm", "testf"}},
    {0, {"pipetest"}},
    {0, {"pipe_large_test"}},
    {0, {"run_pipe_test"}},

    /* Threads */
    {0, {"threads"}},
    {0, {"threads_arg"}},
    {0, {"early_exit"}},
    {0, {"early_exit2"}},
    {0, {"stackful_coroutine"}},
    {0, {"stackless_coroutine"}},

    /* Synchronisation */
    {0, {"adder_atomic", "4", "2000"}},
    {0, {"adder_mutex_blocking", "4", "2000"}},
    {0, {"adder_mutex_spin", "4", "2000"}},
    {0, {"adder_peterson_spin", "2", "20"}},
    {0, {"adder_peterson_yield", "2", "2000"}},
    {0, {"peterson"}},
    {0, {"eisenberg"}},
    {0, {"mpsc_sem"}},
    {0, {"sync_sem"}},
    {0, {"condsync_sem"}},
    {0, {"condsync_condvar"}},
    {0, {"barrier_condvar"}},
    {0, {"barrier_fail"}},
    {0, {"phil_din_mutex"}},
    {RACY, {"adder", "4", "2000"}},
    {RACY, {"adder_simple_spin", "4", "2000"}},
    {RACY, {"adder_simple_yield", "4", "2000"}},

    /* Tools */
    {0, {"echo", "hello"}},
    {0, {"ls", "usertests"}},
    {0, {"ps"}},
    {0, {"free"}},

    /* Faults */
    {-SIGSEGV, {"stack_overflow"}},
    {-SIGSEGV, {"store_fault"}},
    {-SIGILL, {"priv_csr"}},
    {-SIGILL, {"priv_inst"}},
};

int main(void) {
    return run_tests(tests, sizeof tests / sizeof *tests);
}
