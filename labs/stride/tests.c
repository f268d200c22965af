/* The tests of the lab `stride`. */
#include <limits.h>
#include <user_lib.h>

#include "../lab.h"

static long set_priority(long priority) { return syscall(140, priority, 0, 0); }

enum { MOST = 6, UNCHANGED = 0 };

static volatile long turns[MOST], turns_left, stop;
static long priorities[MOST];
static int gate;

static void take_priority(long worker) {
    if (priorities[worker] != UNCHANGED) {
        EXPECT(set_priority(priorities[worker]), priorities[worker]);
    }
}

/* Counts its turns, until the workers have had `turns_left` among them. */
static void yielder(void *worker) {
    take_priority((long)worker);
    for (; turns_left > 0; yield()) {
        turns_left--;
        turns[(long)worker]++;
    }
}

static void spinner(void *worker) {
    take_priority((long)worker);
    while (!stop) {
        turns[(long)worker]++;
    }
}

static void expect_shares(int workers, int percent) {
    long all_turns = 0, all_priorities = 0;
    for (int i = 0; i < workers; i++) {
        priorities[i] = priorities[i] == UNCHANGED ? 16 : priorities[i];
        all_turns += turns[i];
        all_priorities += priorities[i];
    }
    for (int i = 0; i < workers; i++) {
        long due = all_turns * priorities[i] / all_priorities;
        REQUIRE(labs(turns[i] - due) * 100 <= due * percent, "priority %ld of %ld in all got %ld of %ld, not about %ld",
                priorities[i], all_priorities, turns[i], all_turns, due);
    }
}

static void share(int workers, long total) {
    turns_left = total;
    int tids[MOST];
    for (int i = 0; i < workers; i++) {
        tids[i] = start(yielder, i);
    }
    for (int i = 0; i < workers; i++) {
        waittid(tids[i]);
    }
    expect_shares(workers, 4);
}

static void checks_the_priority(void) {
    EXPECT(set_priority(10), 10);
    EXPECT(set_priority(2), 2);
    EXPECT(set_priority(1), -1);
    EXPECT(set_priority(0), -1);
    EXPECT(set_priority(-10), -1);
    EXPECT(set_priority(LONG_MAX), LONG_MAX);
    yield();
}

static void shares_by_priority(void) {
    for (int i = 0; i < MOST; i++) {
        priorities[i] = 5 + i;
    }
    share(MOST, 4500);
}

static void starts_at_sixteen(void) {
    EXPECT(set_priority(3), 3);
    priorities[1] = 32;
    share(2, 1500);
}

static void shares_ticks_too(void) {
    priorities[0] = 2;
    priorities[1] = 6;
    int low = start(spinner, 0), high = start(spinner, 1);
    sleep(800);
    stop = 1;
    waittid(low);
    waittid(high);
    expect_shares(2, 20);
}

static void stays_fair_for_long(void) {
    priorities[0] = 2;
    priorities[1] = 3;
    priorities[2] = 500;
    share(3, 200000);
}

/* The main thread has had many turns, and worker 1 joins it with none. They have the same priority. */
static void expect_no_burst(int newcomer) {
    turns_left = 100;
    for (; turns_left > 0; yield()) {
        turns_left--;
        turns[0]++;
    }
    waittid(newcomer);
    REQUIRE(labs(turns[0] - turns[1]) <= 4, "of the next 100 turns it got %ld, and its equal got %ld", turns[1],
            turns[0]);
}

static void run_ahead(void) {
    EXPECT(set_priority(16), 16);
    for (int i = 0; i < 1000; i++) {
        yield();
    }
}

static void admits_a_newcomer(void) {
    run_ahead();
    expect_no_burst(start(yielder, 1));
}

static void late_yielder(void *worker) {
    semaphore_down(gate);
    yielder(worker);
}

static void readmits_a_sleeper(void) {
    gate = semaphore_create(0);
    int sleeper = start(late_yielder, 1);
    run_ahead();
    semaphore_up(gate);
    expect_no_burst(sleeper);
}

static void exit_among_ready_threads(void) {
    turns_left = LONG_MAX;
    for (int i = 0; i < MOST; i++) {
        start(yielder, i);
    }
    yield();
}

static void forgets_killed_threads(void) {
    for (int i = 0; i < 5; i++) {
        EXPECT(exit_code_of(spawn(exit_among_ready_threads)), 0);
    }
    priorities[0] = 4;
    share(2, 1000);
}

int main(int argc, char **argv) {
    static const struct test tests[] = {
        TEST(checks_the_priority), TEST(shares_by_priority), TEST(starts_at_sixteen),  TEST(shares_ticks_too),
        TEST(stays_fair_for_long), TEST(admits_a_newcomer),  TEST(readmits_a_sleeper), TEST(forgets_killed_threads),
    };
    return run_test(argc, argv, tests, COUNT(tests));
}
