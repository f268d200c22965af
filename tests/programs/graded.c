/* Tests that pass and fail in known ways, for the grader's own test. */
#include "../../labs/lab.h"

static volatile int counter;

static void passes(void) {}

static void asserts(void) {
    EXPECT(syscall(9999, 0, 0, 0), 0);
}

static void hangs(void) {
    semaphore_down(semaphore_create(0));
}

static void add(void *amount) {
    counter += (long)amount;
}

static void races(void) {
    int first = start(add, 1), second = start(add, 1);
    waittid(first);
    waittid(second);
    EXPECT(counter, 2);
}

int main(int argc, char **argv) {
    static const struct test tests[] = {TEST(passes), TEST(asserts), TEST(hangs), TEST(races)};
    return run_test(argc, argv, tests, COUNT(tests));
}
