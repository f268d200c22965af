/* The part of usertests that needs no files, pipes or threads. */
#include "usertests.h"

static const struct test tests[] = {
    {0, {"exit"}},
    {0, {"fantastic_text"}},
    {0, {"forktest"}},
    {0, {"forktest2"}},
    {0, {"forktest_simple"}},
    {0, {"hello_world"}},
    {0, {"matrix"}},
    {0, {"sleep"}},
    {0, {"sleep_simple"}},
    {0, {"yield"}},
    {-SIGSEGV, {"stack_overflow"}},
};

int main(void) {
    return run_tests(tests, sizeof tests / sizeof *tests);
}
