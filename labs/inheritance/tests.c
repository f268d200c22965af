/* The tests of the lab `inheritance`. */
#include <user_lib.h>

#include "../lab.h"

static long set_priority(long priority) { return syscall(140, priority, 0, 0); }
static long get_priority(void) { return syscall(141, 0, 0, 0); }

enum { LOW = 20, MIDDLE = 30, HIGH = 40 };

static int outer, inner, gate;
static char story[16];
static int told;

static void tell(char letter) {
    story[told++] = letter;
}

static void expect_story(const char *expected) {
    REQUIRE(strcmp(story, expected) == 0, "the threads went in the order \"%s\", not \"%s\"", story, expected);
}

static void become(long priority) {
    EXPECT(set_priority(priority), priority);
}

static char letter_of(long priority) {
    return priority == LOW ? 'L' : priority == MIDDLE ? 'M' : 'H';
}

static void begin(long priority) {
    become(priority);
    outer = mutex_blocking_create();
    inner = mutex_blocking_create();
    gate = semaphore_create(0);
}

static void compute_for(long milliseconds) {
    for (long end = get_time() + milliseconds; get_time() < end;) {
        for (volatile int i = 0; i < 2000; i++) {
        }
    }
}

static void after_the_gate(void *priority) {
    become((long)priority);
    semaphore_down(gate);
    tell(letter_of((long)priority));
}

static void through_outer(void *priority) {
    become((long)priority);
    mutex_lock(outer);
    tell(letter_of((long)priority));
    mutex_unlock(outer);
}

static void through_inner(void *priority) {
    become((long)priority);
    mutex_lock(inner);
    tell(letter_of((long)priority));
    mutex_unlock(inner);
}

/* Starts a thread, and lets it run until it waits. */
static void arrive(void (*function)(void *), long priority) {
    start(function, priority);
    settle();
}

static void keeps_a_priority(void) {
    EXPECT(get_priority(), 16);
    become(LOW);
    EXPECT(set_priority(1), -1);
    EXPECT(get_priority(), LOW);
}

static void runs_the_most_urgent(void) {
    begin(HIGH + 1);
    arrive(after_the_gate, LOW);
    arrive(after_the_gate, HIGH);
    arrive(after_the_gate, MIDDLE);
    for (int i = 0; i < 3; i++) {
        semaphore_up(gate);
    }
    compute_for(25);
    expect_story("");
    become(2);
    expect_story("HML");
}

static void preempts_at_once(void) {
    begin(LOW);
    arrive(after_the_gate, HIGH);
    semaphore_up(gate);
    expect_story("H");
}

static void equal(void *letter) {
    become(LOW);
    semaphore_down(gate);
    for (int i = 0; i < 2; i++) {
        tell((long)letter);
        yield();
    }
}

static void takes_turns_among_equals(void) {
    begin(HIGH);
    arrive(equal, 'a');
    arrive(equal, 'b');
    semaphore_up(gate);
    semaphore_up(gate);
    become(2);
    expect_story("abab");
}

static void hands_over_by_priority(void) {
    begin(2);
    mutex_lock(outer);
    arrive(through_outer, LOW);
    arrive(through_outer, HIGH);
    arrive(through_outer, MIDDLE);
    mutex_unlock(outer);
    expect_story("HML");
}

static void lends_and_takes_back(void) {
    begin(LOW);
    mutex_lock(outer);
    arrive(through_outer, HIGH);
    EXPECT(get_priority(), HIGH);
    become(MIDDLE);
    EXPECT(get_priority(), HIGH);
    mutex_unlock(outer);
    expect_story("H");
    EXPECT(get_priority(), MIDDLE);
}

static void minds_each_mutex(void) {
    begin(LOW);
    mutex_lock(outer);
    mutex_lock(inner);
    arrive(through_outer, MIDDLE);
    arrive(through_inner, HIGH);
    mutex_unlock(inner);
    EXPECT(get_priority(), MIDDLE);
    mutex_unlock(outer);
    EXPECT(get_priority(), LOW);
    expect_story("HM");
}

static void through_both(void *priority) {
    mutex_lock(inner);
    through_outer(priority);
    mutex_unlock(inner);
}

static void lends_along_a_chain(void) {
    begin(LOW);
    mutex_lock(outer);
    arrive(through_both, MIDDLE);
    arrive(through_inner, HIGH);
    EXPECT(get_priority(), HIGH);
    mutex_unlock(outer);
    expect_story("MH");
}

static void high(void *unused) {
    (void)unused;
    become(HIGH);
    sleep(10);
    through_outer((void *)HIGH);
}

static void middle(void *unused) {
    (void)unused;
    become(MIDDLE);
    sleep(15);
    compute_for(100);
    tell('M');
}

/* The low thread holds what the high one needs, and the middle one needs nothing but the processor. */
static void inversion(void) {
    begin(LOW);
    mutex_lock(outer);
    int tids[] = {start(high, 0), start(middle, 0)};
    settle();
    compute_for(30);
    tell('L');
    mutex_unlock(outer);
    waittid(tids[0]);
    waittid(tids[1]);
    expect_story("LHM");
}

static void survives_a_ring(void) {
    begin(LOW);
    mutex_lock(outer);
    arrive(through_both, HIGH);
    EXPECT(get_priority(), HIGH);
    mutex_lock(inner);
}

static void count_under_both(void *priority) {
    become((long)priority);
    for (int i = 0; i < 2; i++) {
        mutex_lock(inner);
        mutex_lock(outer);
        tell('x');
        mutex_unlock(inner);
        mutex_unlock(outer);
        EXPECT(get_priority(), (long)priority);
    }
}

static void excludes_in_any_order(void) {
    begin(LOW);
    int tids[] = {start(count_under_both, LOW), start(count_under_both, MIDDLE), start(count_under_both, HIGH)};
    for (int i = 0; i < COUNT(tids); i++) {
        waittid(tids[i]);
    }
    expect_story("xxxxxx");
}

int main(int argc, char **argv) {
    static const struct test tests[] = {
        TEST(keeps_a_priority),         TEST(runs_the_most_urgent),   TEST(preempts_at_once),
        TEST(takes_turns_among_equals), TEST(hands_over_by_priority), TEST(lends_and_takes_back),
        TEST(minds_each_mutex),         TEST(lends_along_a_chain),    TEST(inversion),
        TEST(survives_a_ring),          TEST(excludes_in_any_order),
    };
    return run_test(argc, argv, tests, COUNT(tests));
}
