/* The tests of the lab `eventfd`. */
#include <stdint.h>
#include <user_lib.h>

#include "../lab.h"

enum { EFD_SEMAPHORE = 1, EFD_NONBLOCK = 2048 };

static long eventfd(unsigned initial, long flags) { return syscall(290, (int)initial, flags, 0); }

static int fd;

static void create(unsigned initial, long flags) {
    fd = eventfd(initial, flags);
    REQUIRE(fd >= 0, "eventfd(%u, %ld) failed", initial, flags);
}

/* The value that one read gives, or the read's result if that is not 8. */
static long take(void) {
    uint64_t value = 0;
    long result = syscall(SYS_READ, fd, (long)&value, sizeof value);
    return result == sizeof value ? (long)value : result;
}

static long give(uint64_t value) { return syscall(SYS_WRITE, fd, (long)&value, sizeof value); }

static void taker(void *unused) {
    (void)unused;
    exit(take());
}

static void giver(void *value) {
    exit(give((uint64_t)value));
}

static void adds_and_clears(void) {
    create(5, 0);
    EXPECT(give(7), 8);
    EXPECT(give(1L << 40), 8);
    EXPECT(take(), (1L << 40) + 12);
    EXPECT(give(1), 8);
    EXPECT(take(), 1);
    EXPECT(close(fd), 0);
    create(0xffffffff, 0);
    EXPECT(take(), 0xffffffffL);
}

static void counts_as_a_semaphore(void) {
    create(2, EFD_SEMAPHORE | EFD_NONBLOCK);
    EXPECT(give(100), 8);
    for (int i = 0; i < 3; i++) {
        EXPECT(take(), 1);
    }
    EXPECT(take(), WOULD_BLOCK);
}

static void need_not_block(void) {
    create(0, EFD_NONBLOCK);
    EXPECT(take(), WOULD_BLOCK);
    EXPECT(give(UINT64_MAX - 2), 8);
    EXPECT(give(2), WOULD_BLOCK);
    EXPECT(give(1), 8);
    uint64_t value;
    EXPECT(read(fd, &value, sizeof value), 8);
    REQUIRE(value == UINT64_MAX - 1, "a full counter read as %lu", value);
}

static void refuses_bad_arguments(void) {
    create(3, 0);
    char bytes[16] = {1};
    EXPECT(eventfd(0, 2), -1);
    EXPECT(eventfd(0, 4096 | EFD_SEMAPHORE), -1);
    EXPECT(read(fd, bytes, 7), -1);
    EXPECT(write(fd, bytes, 7), -1);
    EXPECT(write(fd, bytes, 16), -1);
    EXPECT(give(UINT64_MAX), -1);
    EXPECT(syscall(SYS_READ, fd, 0, 8), -1);
    EXPECT(syscall(SYS_WRITE, fd, 0, 8), -1);
    EXPECT(take(), 3);
}

static void blocks_a_reader(void) {
    create(0, 0);
    int tid = start(taker, 0);
    settle();
    REQUIRE(is_blocked(tid), "a read of a zero counter is not blocked");
    EXPECT(give(0), 8);
    settle();
    REQUIRE(is_blocked(tid), "writing 0 ended the read");
    EXPECT(give(9), 8);
    EXPECT(waittid(tid), 9);
}

static void blocks_a_writer(void) {
    create(0, 0);
    EXPECT(give(UINT64_MAX - 3), 8);
    int first = start(giver, 5), second = start(giver, 6);
    settle();
    REQUIRE(is_blocked(first), "a write that would overflow the counter is not blocked");
    EXPECT(take(), (long)(UINT64_MAX - 3));
    EXPECT(waittid(first), 8);
    EXPECT(waittid(second), 8);
    EXPECT(take(), 11);
}

static void give_after_a_while(void) {
    sleep(1500);
    EXPECT(give(42), 8);
}

static void spans_processes(void) {
    create(0, 0);
    int pid = spawn(give_after_a_while);
    EXPECT(take(), 42);
    EXPECT(exit_code_of(pid), 0);
}

static void take_one(void) {
    EXPECT(take(), 1);
}

static void survives_a_killed_reader(void) {
    create(0, EFD_SEMAPHORE);
    int victim = spawn(take_one);
    settle();
    int survivor = spawn(take_one);
    settle();
    EXPECT(give(1), 8);
    kill(victim, SIGINT);
    if (exit_code_of(victim) == 0) {
        EXPECT(give(1), 8);
    }
    EXPECT(exit_code_of(survivor), 0);
}

static void use_every_descriptor(void) {
    int made = 0;
    while (made < 100000 && eventfd(0, 0) >= 0) {
        made++;
    }
    REQUIRE(made > 100 && made < 100000, "%d were made before the first failure", made);
    EXPECT(close(10), 0);
    EXPECT(eventfd(0, 0), 10);
}

static void runs_out_cleanly(void) {
    for (int i = 0; i < 3; i++) {
        EXPECT(exit_code_of(spawn(use_every_descriptor)), 0);
    }
}

static void loses_no_unit(void) {
    create(0, EFD_SEMAPHORE);
    int tids[] = {start(taker, 0), start(taker, 0), start(giver, 1), start(giver, 1), start(giver, 1)};
    EXPECT(take(), 1);
    for (int i = 0; i < COUNT(tids); i++) {
        EXPECT(waittid(tids[i]), i < 2 ? 1 : 8);
    }
}

/* Each reader takes what there is, and leaves one for the other. */
static void relay(void *unused) {
    (void)unused;
    long value = take();
    REQUIRE(value > 0, "a blocking read gave %ld", value);
    give(value + 1);
}

static void never_reads_zero(void) {
    create(0, 0);
    int first = start(relay, 0), second = start(relay, 0), third = start(relay, 0);
    give(1);
    waittid(first);
    waittid(second);
    waittid(third);
    EXPECT(take(), 4);
}

int main(int argc, char **argv) {
    static const struct test tests[] = {
        TEST(adds_and_clears),  TEST(counts_as_a_semaphore), TEST(need_not_block),   TEST(refuses_bad_arguments),
        TEST(blocks_a_reader),  TEST(blocks_a_writer),       TEST(spans_processes),  TEST(survives_a_killed_reader),
        TEST(runs_out_cleanly), TEST(loses_no_unit),         TEST(never_reads_zero),
    };
    return run_test(argc, argv, tests, COUNT(tests));
}
