/* The tests of the lab `syscall`. */
#include <user_lib.h>

#include "../lab.h"

static long thread_runs(long tid) { return syscall(5000, tid, 0, 0); }
static long wait_runs(long tid, long count) { return syscall(5001, tid, count, 0); }

static int gate;
static int target;

static void yielder(void *times) {
    for (long i = 0; i < (long)times; i++) {
        yield();
    }
}

/* Runs once, and then once for each time that the gate is opened. */
static void at_the_gate(void *times) {
    for (long i = 0; i < (long)times; i++) {
        semaphore_down(gate);
    }
}

static void waiter(void *count) {
    exit(wait_runs(target, (long)count));
}

static void open_gate(void) {
    semaphore_up(gate);
    settle();
}

static void counts_own_turns(void) {
    long before = thread_runs(0);
    REQUIRE(before >= 1, "thread_runs(0) gave %ld, but thread 0 is running", before);
    yield();
    EXPECT(thread_runs(0), before + 1);
}

static void counts_other_threads(void) {
    int tid = start(yielder, 3);
    EXPECT(thread_runs(tid), 0);
    settle();
    EXPECT(thread_runs(tid), 4);
    waittid(tid);
    EXPECT(thread_runs(tid), -1);
}

static void refuses_bad_arguments(void) {
    REQUIRE(thread_runs(0) >= 1, "thread_runs(0) failed");
    EXPECT(thread_runs(7), -1);
    EXPECT(thread_runs(-1), -1);
    EXPECT(thread_runs(1L << 32), -1);
    int tid = start(yielder, 3);
    EXPECT(wait_runs(tid, 0), 0);
    EXPECT(wait_runs(tid, -1), -1);
    EXPECT(wait_runs(0, 1), -1);
    EXPECT(wait_runs(7, 1), -1);
    waittid(tid);
}

static void waits_for_the_count(void) {
    int tid = start(yielder, 100);
    long seen = wait_runs(tid, 10);
    REQUIRE(seen >= 10 && seen <= 11, "wait_runs(tid, 10) gave %ld", seen);
    waittid(tid);
}

static void blocks_while_it_waits(void) {
    gate = semaphore_create(0);
    target = start(at_the_gate, 2);
    int tid = start(waiter, 2);
    sleep(30);
    REQUIRE(is_blocked(tid), "the thread in wait_runs is not blocked");
    long turns = thread_runs(tid);
    REQUIRE(turns >= 1 && turns <= 3, "it had %ld turns while nothing happened", turns);
    open_gate();
    EXPECT(waittid(tid), 2);
}

static void serves_each_waiter(void) {
    gate = semaphore_create(0);
    target = start(at_the_gate, 9);
    int late = start(waiter, 3), early = start(waiter, 2), twin = start(waiter, 2);
    settle();
    open_gate();
    EXPECT(waittid(early), 2);
    EXPECT(waittid(twin), 2);
    REQUIRE(is_blocked(late), "the thread that waits for 3 turns returned after 2");
    open_gate();
    EXPECT(waittid(late), 3);
}

static void gives_up_at_an_exit(void) {
    int tid = start(yielder, 3);
    EXPECT(wait_runs(tid, 100), -1);
    EXPECT(wait_runs(tid, 4), 4);
    EXPECT(wait_runs(tid, 5), -1);
}

static void exits_in_its_second_turn(void *unused) {
    (void)unused;
    yield();
}

static void reaper(void *unused) {
    (void)unused;
    waittid(target);
    waittid(start(yielder, 60));
}

static void races_with_an_exit(void) {
    REQUIRE(thread_runs(0) >= 1, "thread_runs(0) failed");
    target = start(exits_in_its_second_turn, 0);
    int first = start(waiter, 1000), second = start(waiter, 1);
    EXPECT(waittid(first), -1);
    long seen = waittid(second);
    REQUIRE(seen >= 1, "wait_runs(tid, 1) gave %ld", seen);
}

static void minds_a_recycled_tid(void) {
    gate = semaphore_create(0);
    target = start(at_the_gate, 1);
    int joiner = start(reaper, 0), tid = start(waiter, 50);
    for (int state; (state = info_of(tid).state) != TASK_BLOCKED; settle()) {
        REQUIRE(state != TASK_EXITED, "wait_runs did not wait");
    }
    semaphore_up(gate);
    EXPECT(waittid(tid), -1);
    waittid(joiner);
}

static void waits_for_ever(void) {
    gate = semaphore_create(0);
    wait_runs(start(at_the_gate, 1), 2);
}

int main(int argc, char **argv) {
    static const struct test tests[] = {
        TEST(counts_own_turns),    TEST(counts_other_threads),  TEST(refuses_bad_arguments),
        TEST(waits_for_the_count), TEST(blocks_while_it_waits), TEST(serves_each_waiter),
        TEST(gives_up_at_an_exit), TEST(minds_a_recycled_tid),  TEST(races_with_an_exit),
        TEST(waits_for_ever),
    };
    return run_test(argc, argv, tests, COUNT(tests));
}
