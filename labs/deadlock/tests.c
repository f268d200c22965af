/* The tests of the lab `deadlock`. */
#include <user_lib.h>

#include "../lab.h"

enum { REFUSED = -0xDEAD, SEATS = 3 };

static long enable_deadlock_detect(long enabled) { return syscall(469, enabled, 0, 0); }

/* A mutex or a semaphore. */
struct lock {
    long take, give, id;
};

static struct lock locks[SEATS];

static struct lock blocking(void) { return (struct lock){SYS_MUTEX_LOCK, SYS_MUTEX_UNLOCK, mutex_blocking_create()}; }
static struct lock spinning(void) { return (struct lock){SYS_MUTEX_LOCK, SYS_MUTEX_UNLOCK, mutex_create()}; }

static struct lock pool(long units) {
    return (struct lock){SYS_SEMAPHORE_DOWN, SYS_SEMAPHORE_UP, semaphore_create(units)};
}

static long take(long lock) { return syscall(locks[lock].take, locks[lock].id, 0, 0); }
static long give(long lock) { return syscall(locks[lock].give, locks[lock].id, 0, 0); }

static void detect(struct lock first, struct lock second, struct lock third) {
    EXPECT(enable_deadlock_detect(1), 0);
    locks[0] = first;
    locks[1] = second;
    locks[2] = third;
}

/* Holds its lock, then waits for the one before it. */
static void link_in_a_chain(void *lock) {
    EXPECT(take((long)lock), 0);
    EXPECT(take((long)lock - 1), 0);
    EXPECT(give((long)lock - 1), 0);
    EXPECT(give((long)lock), 0);
}

/* The main thread holds lock 0, and would close the ring by taking the last. */
static void close_a_ring(int length) {
    EXPECT(take(0), 0);
    for (int i = 1; i < length; i++) {
        start(link_in_a_chain, i);
        settle();
    }
    EXPECT(take(length - 1), REFUSED);
    EXPECT(give(0), 0);
    EXPECT(take(length - 1), 0);
}

static void refuses_a_second_lock(void) {
    EXPECT(enable_deadlock_detect(2), -1);
    detect(blocking(), spinning(), pool(2));
    for (int lock = 0; lock < 2; lock++) {
        EXPECT(take(lock), 0);
        EXPECT(take(lock), REFUSED);
        EXPECT(give(lock), 0);
        EXPECT(give(lock), -1);
    }
    EXPECT(take(2), 0);
    EXPECT(take(2), 0);
    EXPECT(take(2), REFUSED);
}

static void refuses_a_ring_of_two(void) {
    detect(blocking(), blocking(), blocking());
    close_a_ring(2);
}

static void refuses_a_mixed_ring(void) {
    detect(spinning(), pool(1), blocking());
    close_a_ring(3);
}

static void sleep_holding(void *lock) {
    EXPECT(take((long)lock), 0);
    sleep(20);
    EXPECT(give((long)lock), 0);
}

static void allows_a_mere_wait(void) {
    detect(blocking(), blocking(), blocking());
    start(sleep_holding, 0);
    start(link_in_a_chain, 1);
    settle();
    EXPECT(take(1), 0);
}

static void allows_a_ring_with_a_way_out(void) {
    detect(blocking(), pool(2), blocking());
    EXPECT(take(0), 0);
    start(link_in_a_chain, 1);
    start(sleep_holding, 1);
    settle();
    EXPECT(take(1), 0);
}

static void refuses_an_exhausted_pool(void) {
    detect(blocking(), pool(2), blocking());
    EXPECT(take(0), 0);
    start(link_in_a_chain, 1);
    start(link_in_a_chain, 1);
    settle();
    EXPECT(take(1), REFUSED);
    EXPECT(give(0), 0);
    EXPECT(take(1), 0);
    EXPECT(take(1), 0);
}

static void exit_holding(void *lock) {
    EXPECT(take((long)lock), 0);
}

static void knows_that_the_dead_keep_locks(void) {
    detect(blocking(), pool(1), blocking());
    for (int lock = 0; lock < 2; lock++) {
        waittid(start(exit_holding, lock));
        EXPECT(take(lock), REFUSED);
    }
}

static void is_off_unless_asked(void) {
    detect(blocking(), blocking(), blocking());
    EXPECT(enable_deadlock_detect(0), 0);
    EXPECT(take(0), 0);
    take(0);
}

static void in_order(void *first) {
    for (int round = 0; round < 2; round++) {
        EXPECT(take((long)first), 0);
        EXPECT(take(2), 0);
        EXPECT(give((long)first), 0);
        EXPECT(give(2), 0);
    }
}

static void never_refuses_ordered_locks(void) {
    detect(pool(1), blocking(), pool(1));
    int tids[] = {start(in_order, 0), start(in_order, 0), start(in_order, 1)};
    for (int i = 0; i < COUNT(tids); i++) {
        waittid(tids[i]);
    }
}

/* One who is refused the second fork puts the first down and goes hungry. */
static void philosopher(void *seat) {
    long left = (long)seat, right = (left + 1) % SEATS;
    EXPECT(take(left), 0);
    long result = take(right);
    if (result != REFUSED) {
        EXPECT(result, 0);
        EXPECT(give(right), 0);
    }
    EXPECT(give(left), 0);
    exit(result == REFUSED);
}

static void saves_the_philosophers(void) {
    detect(blocking(), pool(1), spinning());
    int tids[] = {start(philosopher, 0), start(philosopher, 1), start(philosopher, 2)};
    int hungry = 0;
    for (int i = 0; i < SEATS; i++) {
        hungry += waittid(tids[i]);
    }
    REQUIRE(hungry <= 1, "%d were refused, but refusing one breaks the ring", hungry);
}

int main(int argc, char **argv) {
    static const struct test tests[] = {
        TEST(refuses_a_second_lock),          TEST(refuses_a_ring_of_two),        TEST(refuses_a_mixed_ring),
        TEST(allows_a_mere_wait),             TEST(allows_a_ring_with_a_way_out), TEST(refuses_an_exhausted_pool),
        TEST(knows_that_the_dead_keep_locks), TEST(is_off_unless_asked),          TEST(never_refuses_ordered_locks),
        TEST(saves_the_philosophers),
    };
    return run_test(argc, argv, tests, COUNT(tests));
}
