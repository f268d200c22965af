/* Harder programs for `dakota explore`. Cases named bug_* fail under some schedule; cases named safe_* under none. */
#include "rt.h"

static volatile long a, b, c, done;
static long first, second, ready;

static void run_threads(long count, void (*body)(long)) {
    long tids[16];
    for (long i = 0; i < count; i++) tids[i] = spawn(body, i);
    for (long i = 0; i < count; i++) join(tids[i]);
}

static void run_both(void (*one)(void), void (*other)(void)) {
    long x = spawn(one, 0), y = spawn(other, 0);
    join(x), join(y);
}

static void work_privately(long rounds) {
    volatile long sum = 0;
    for (long i = 0; i < rounds; i++) sum = sum + i;
}

/* Several preemptions, each at one place among many. */

static void count_to_forty(void) {
    for (long i = 1; i <= 40; i++) a = i;
    exit(0);
}
static void look_twice(void) {
    if (a == 11 && a == 29) c = 1;
    exit(0);
}
CASE(bug_three_preemptions) {
    run_both(count_to_forty, look_twice);
    EQ(c, 0);
}

static void count_to_eight(void) {
    for (long i = 1; i <= 8; i++) a = i;
    exit(0);
}
static void look_three_times(void) {
    if (a == 2 && a == 5 && a == 7) c = 1;
    exit(0);
}
CASE(bug_five_preemptions) {
    run_both(count_to_eight, look_three_times);
    EQ(c, 0);
}

static void note_two_looks(void) {
    long one = a, other = a;
    c = one * 100 + other;
    exit(0);
}
CASE(bug_three_preemptions_without_a_hint) {
    run_both(count_to_eight, note_two_looks);
    TRUE(c != 306);
}

static void add_five(long id) {
    (void)id;
    for (int i = 0; i < 5; i++) a = a + 1;
    exit(0);
}
CASE(bug_count_falls_to_two) {
    run_threads(2, add_five);
    TRUE(a > 2);
}

/* Ten threads. */

static void set_or_check(long id) {
    if (id < 9) a = 1, b = -1;
    else if (!(a == 0 && b == 0) && !(a == 1 && b == -1)) c = 1;
    exit(0);
}
CASE(bug_reorder_among_ten) {
    run_threads(10, set_or_check);
    EQ(c, 0);
}

static void two_stages(long id) {
    if (id < 9) {
        lock(first), a = 1, unlock(first);
        lock(second), b = a + 1, unlock(second);
    } else {
        lock(first);
        long one = a;
        unlock(first), lock(second);
        long other = b;
        unlock(second);
        if (one == 1 && other != 2) c = 1;
    }
    exit(0);
}
CASE(bug_two_stages_among_ten) {
    first = mutex(1), second = mutex(1);
    run_threads(10, two_stages);
    EQ(c, 0);
}

static void add_one(long id) { (void)id, a = a + 1, exit(0); }
CASE(bug_all_ten_in_the_window) {
    run_threads(10, add_one);
    TRUE(a > 1);
}

static void one_forgets_the_lock(long id) {
    for (int i = 0; i < 20; i++) {
        if (id == 7 && i == 13) a = a + 1;
        else lock(first), a = a + 1, unlock(first);
    }
    exit(0);
}
CASE(bug_one_of_ten_forgets_the_lock) {
    first = mutex(1);
    run_threads(10, one_forgets_the_lock);
    EQ(a, 200);
}

static void dine(long id) {
    lock(id), lock((id + 1) % 10);
    unlock(id), unlock((id + 1) % 10), exit(0);
}
CASE(bug_ten_philosophers) {
    for (int i = 0; i < 10; i++) mutex(1);
    run_threads(10, dine);
}

static void dine_in_order(long id) {
    long low = id == 9 ? 0 : id, high = id == 9 ? 9 : id + 1;
    lock(low), lock(high), unlock(low), unlock(high), exit(0);
}
CASE(safe_ten_philosophers) {
    for (int i = 0; i < 10; i++) mutex(i % 2);
    run_threads(10, dine_in_order);
}

/* Long work first. */

static void work_then_add(long id) { work_privately(1000000), add_one(id); }
CASE(bug_after_long_private_work) {
    run_threads(2, work_then_add);
    EQ(a, 2);
}

static void work_then_count(void) {
    work_privately(100000);
    a = 1, a = 2, a = 3, exit(0);
}
static void work_then_look(void) {
    work_privately(100000);
    if (a == 1 && a == 2) c = 1;
    exit(0);
}
CASE(bug_three_preemptions_after_private_work) {
    run_both(work_then_count, work_then_look);
    EQ(c, 0);
}

static void lock_a_lot_then_add(long id) {
    for (int i = 0; i < 1000; i++) lock(first), b = b + 1, unlock(first);
    add_one(id);
}
CASE(bug_after_long_locked_work) {
    first = mutex(1);
    run_threads(2, lock_a_lot_then_add);
    EQ(a, 2);
}

/* Spinning. */

static volatile long wants[2], turn;

static void peterson(long id, int in_order) {
    for (int i = 0; i < 3; i++) {
        if (in_order) wants[id] = 1, turn = 1 - id;
        else turn = 1 - id, wants[id] = 1;
        while (wants[1 - id] && turn != id) {}
        a = a + 1;
        wants[id] = 0;
    }
    exit(0);
}
static void right_peterson(long id) { peterson(id, 1); }
static void wrong_peterson(long id) { peterson(id, 0); }
CASE(safe_peterson) {
    run_threads(2, right_peterson);
    EQ(a, 6);
}
CASE(bug_peterson_out_of_order) {
    run_threads(2, wrong_peterson);
    EQ(a, 6);
}

static int flag;

static void add_under_a_spin_lock(long id) {
    (void)id;
    while (__atomic_exchange_n(&flag, 1, __ATOMIC_ACQUIRE)) {}
    a = a + 1;
    __atomic_store_n(&flag, 0, __ATOMIC_RELEASE);
    exit(0);
}
CASE(safe_spin_lock) {
    run_threads(3, add_under_a_spin_lock);
    EQ(a, 3);
}

static void publish_early(void) { done = 1, a = 42, exit(0); }
static void publish(void) { a = 42, done = 1, exit(0); }
static void count_spins(void) {
    while (!done) b = b + 1;
    c = a, exit(0);
}
CASE(bug_flag_before_data) {
    run_both(count_spins, publish_early);
    EQ(c, 42);
}
CASE(safe_counted_spin) {
    run_both(count_spins, publish);
    EQ(c, 42);
}

static long top, next[4];

static long pop(void) {
    long old = __atomic_load_n(&top, __ATOMIC_SEQ_CST);
    while (old && !__atomic_compare_exchange_n(&top, &old, next[old], 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) {}
    return old;
}
static void push(long node) {
    do next[node] = __atomic_load_n(&top, __ATOMIC_SEQ_CST);
    while (!__sync_bool_compare_and_swap(&top, next[node], node));
}
static void pop_one(void) { a = pop(), exit(0); }
static void pop_two_push_one(void) {
    long node = pop();
    b = pop(), push(node), exit(0);
}
CASE(bug_aba) {
    push(3), push(2), push(1);
    run_both(pop_one, pop_two_push_one);
    TRUE(top != b);
}

/* Semaphores and condition variables. */

static void consume(int loops) {
    lock(first);
    if (loops) while (a == 0) await(ready, first);
    else if (a == 0) await(ready, first);
    if (--a < 0) c = 1;
    unlock(first), exit(0);
}
static void produce_two(void) {
    for (int i = 0; i < 2; i++) lock(first), a = a + 1, signal(ready), unlock(first);
    exit(0);
}
static void with_if(long id) { id ? consume(0) : produce_two(); }
static void with_while(long id) { id ? consume(1) : produce_two(); }
CASE(bug_if_for_while) {
    first = mutex(1), ready = condvar();
    run_threads(3, with_if);
    EQ(c, 0);
}
CASE(safe_while) {
    first = mutex(0), ready = condvar();
    run_threads(3, with_while);
    EQ(c, 0);
}

static volatile long slots[8];

static void put_or_take(long id) {
    for (int i = 0; i < 2; i++) {
        if (id < 2) {
            lock(first);
            long slot = a++;
            unlock(first);
            slots[slot] = 1, up(ready);
        } else {
            down(ready);
            c = c + slots[b++];
        }
    }
    exit(0);
}
CASE(bug_slot_filled_late) {
    first = mutex(1), ready = semaphore(0);
    run_threads(3, put_or_take);
    EQ(c, 2);
}

/* Time, stacks and processes. */

static void sleep_then_add(long id) { sleep(500), add_one(id); }
CASE(bug_after_a_sleep) {
    run_threads(2, sleep_then_add);
    EQ(a, 2);
}

static void watch_the_clock_then_add(long id) {
    for (long end = now() + 200; now() < end;) {}
    add_one(id);
}
CASE(bug_after_watching_the_clock) {
    run_threads(2, watch_the_clock_then_add);
    EQ(a, 2);
}

static void sleep_then_publish(void) { sleep(1000), publish(); }
static void spin(void) {
    while (!done) {}
    c = a, exit(0);
}
CASE(safe_spin_for_a_sleeper) {
    run_both(spin, sleep_then_publish);
    EQ(c, 42);
}

static void add_through(volatile long *counter) { *counter = *counter + 1, exit(0); }
CASE(bug_on_the_creators_stack) {
    volatile long counter = 0;
    long x = spawn(add_through, &counter), y = spawn(add_through, &counter);
    join(x), join(y);
    EQ(counter, 2);
}

static void lose_an_update(void) { run_threads(2, add_one), exit(a); }
CASE(bug_in_a_child) { EQ(in_child(lose_an_update), 2); }

static void crash(void) { a = a + 1, *(volatile long *)b = 1; }
CASE(safe_child_that_crashes) {
    EQ(in_child(crash), -11);
    EQ(a, 0);
}

CASE(bug_order_of_two_writers) {
    usize fds[2];
    char text[3] = {0};
    pipe(fds);
    long pid = fork();
    write(fds[1], pid ? "p" : "c", 1);
    if (pid == 0) exit(0);
    read(fds[0], text, 2), reap(pid);
    TRUE(same(text, "pc"));
}

/* For the tests of one feature each. */

static void spin_for_ever(void) {
    while (!done) {}
    exit(0);
}
CASE(endless) { join(spawn(spin_for_ever, 0)); }

CASE(input_decides) {
    char wanted = 0;
    read(0, &wanted, 1);
    run_threads(2, add_one);
    if (wanted == 'y') EQ(a, 2);
}

CASE(disk_is_clean) {
    EQ(open("mark", RDONLY), -1);
    close(open("mark", CREATE | WRONLY));
    run_threads(2, add_one);
}
