/* The tests of the lab `rwsem`. */
#include <user_lib.h>

#include "../lab.h"

static long rwsem_create(void) { return syscall(5010, 0, 0, 0); }
static long down_read(long id) { return syscall(5011, id, 0, 0); }
static long up_read(long id) { return syscall(5012, id, 0, 0); }
static long down_write(long id) { return syscall(5013, id, 0, 0); }
static long up_write(long id) { return syscall(5014, id, 0, 0); }

enum { READER, WRITER };

static long rwsem;
static int gate;
static _Atomic int inside[2], visits[2], stop;

static void create(void) {
    rwsem = rwsem_create();
    REQUIRE(rwsem >= 0, "rwsem_create failed");
    gate = semaphore_create(0);
}

static void enter(long kind) {
    EXPECT(kind == READER ? down_read(rwsem) : down_write(rwsem), 0);
    inside[kind]++;
    visits[kind]++;
    int readers = inside[READER], writers = inside[WRITER];
    REQUIRE(writers == 0 || (writers == 1 && readers == 0), "%d writers and %d readers are inside", writers, readers);
}

static void leave(long kind) {
    inside[kind]--;
    EXPECT(kind == READER ? up_read(rwsem) : up_write(rwsem), 0);
}

static void stay_until_let_out(void *kind) {
    enter((long)kind);
    semaphore_down(gate);
    leave((long)kind);
}

static void visit_twice(void *kind) {
    for (int i = 0; i < 2; i++) {
        enter((long)kind);
        leave((long)kind);
    }
}

/* It gives way while inside, so among several of these one is always in or waiting. */
static void keep_visiting(void *kind) {
    while (!stop && visits[(long)kind] < 200) {
        enter((long)kind);
        yield();
        leave((long)kind);
    }
}

static void let_out(int threads) {
    for (int i = 0; i < threads; i++) {
        semaphore_up(gate);
    }
    settle();
}

static void readers_share(void) {
    create();
    for (int i = 0; i < 3; i++) {
        start(stay_until_let_out, READER);
    }
    settle();
    EXPECT(inside[READER], 3);
}

static void a_writer_waits_for_all(void) {
    create();
    start(stay_until_let_out, READER);
    start(stay_until_let_out, READER);
    int writer = start(stay_until_let_out, WRITER);
    settle();
    REQUIRE(is_blocked(writer) && visits[WRITER] == 0, "the writer is not blocked behind two readers");
    let_out(1);
    EXPECT(visits[WRITER], 0);
    let_out(1);
    EXPECT(inside[WRITER], 1);
}

static void readers_go_in_together(void) {
    create();
    enter(WRITER);
    int tids[3];
    for (int i = 0; i < COUNT(tids); i++) {
        tids[i] = start(stay_until_let_out, READER);
    }
    settle();
    for (int i = 0; i < COUNT(tids); i++) {
        REQUIRE(is_blocked(tids[i]) && visits[READER] == 0, "a reader is not blocked behind a writer");
    }
    leave(WRITER);
    settle();
    EXPECT(inside[READER], 3);
}

static void get_past_a_stream_of(long others) {
    create();
    int tids[] = {start(keep_visiting, others), start(keep_visiting, others), start(keep_visiting, others)};
    while (visits[others] < 10) {
        yield();
    }
    int before = visits[others];
    enter(1 - others);
    int overtaken = visits[others] - before;
    REQUIRE(overtaken <= COUNT(tids), "three threads went in %d times while one of the other kind waited", overtaken);
    stop = 1;
    leave(1 - others);
    for (int i = 0; i < COUNT(tids); i++) {
        waittid(tids[i]);
    }
}

static void writers_do_not_starve(void) { get_past_a_stream_of(READER); }
static void readers_do_not_starve(void) { get_past_a_stream_of(WRITER); }

static void expect_none(void) {
    EXPECT(down_read(0), -1);
    EXPECT(rwsem_create(), 0);
}

static void refuses_mistakes(void) {
    EXPECT(rwsem_create(), 0);
    EXPECT(rwsem_create(), 1);
    EXPECT(down_read(2), -1);
    EXPECT(down_write(-1), -1);
    EXPECT(down_write(1L << 32), -1);
    EXPECT(up_read(0), -1);
    EXPECT(up_write(0), -1);
    EXPECT(down_read(0), 0);
    EXPECT(down_write(1), 0);
    EXPECT(up_write(0), -1);
    EXPECT(up_read(1), -1);
    EXPECT(up_read(0), 0);
    EXPECT(down_write(0), 0);
    EXPECT(exit_code_of(spawn(expect_none)), 0);
}

static void create_all_and_exit_with_waiters(void) {
    create();
    enter(READER);
    start(stay_until_let_out, WRITER);
    start(stay_until_let_out, READER);
    settle();
    int made = 1;
    while (made < 200000 && rwsem_create() >= 0) {
        made++;
    }
    REQUIRE(made >= 1000 && made < 200000, "%d were made before the first failure", made);
}

static void has_a_limit_and_leaks_none(void) {
    for (int i = 0; i < 3; i++) {
        EXPECT(exit_code_of(spawn(create_all_and_exit_with_waiters)), 0);
    }
}

static void excludes_in_any_order(void) {
    create();
    int tids[] = {start(visit_twice, READER), start(visit_twice, WRITER), start(visit_twice, READER),
                  start(visit_twice, WRITER)};
    for (int i = 0; i < COUNT(tids); i++) {
        waittid(tids[i]);
    }
    EXPECT(visits[READER] + visits[WRITER], 8);
}

static void upgrades_in_vain(void) {
    create();
    enter(READER);
    down_write(rwsem);
}

int main(int argc, char **argv) {
    static const struct test tests[] = {
        TEST(readers_share),              TEST(a_writer_waits_for_all), TEST(readers_go_in_together),
        TEST(writers_do_not_starve),      TEST(readers_do_not_starve),  TEST(refuses_mistakes),
        TEST(has_a_limit_and_leaks_none), TEST(excludes_in_any_order),  TEST(upgrades_in_vain),
    };
    return run_test(argc, argv, tests, COUNT(tests));
}
