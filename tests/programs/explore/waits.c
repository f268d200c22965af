/* Programs that wait, for either C library. The argument names one. */
#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#endif

static pthread_mutex_t locks[3] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static volatile int wants[2], turn, inside, count, first = -1;
static int plain;
static char text[16];
static void (*body)(long);

static void lock(long which) { pthread_mutex_lock(&locks[which]); }
static void unlock(long which) { pthread_mutex_unlock(&locks[which]); }

static void *start(void *me) {
    body((long)me);
    return NULL;
}

/* Each of these is the body of every thread. */

static void spin_on_flags(long me) {
    wants[me] = 1;
    while (wants[1 - me]) {}
    wants[me] = 0;
}

static void sleep_on_flags(long me) {
    wants[me] = 1;
    while (wants[1 - me]) usleep(1000);
    wants[me] = 0;
}

static void spin_on_trylock(long me) {
    lock(me);
    while (pthread_mutex_trylock(&locks[1 - me]) != 0) {}
    unlock(1 - me), unlock(me);
}

static void poll_under_lock_in_vain(long me) {
    for (int seen = 0; !seen;) lock(0), seen = wants[me], unlock(0);
}

static void hoisted_load(long me) {
    plain |= me;
    while (!plain) {}
}

static void counts_its_tries(long me) {
    for (long tries = 0; !wants[me]; tries++) __asm__ volatile("" : "+r"(tries));
}

/* Each lets go of a mutex that the other tries, so their rounds depend on each other. */
static void flicker_for_each_other(long me) {
    while (!wants[me]) {
        if (pthread_mutex_trylock(&locks[0]) == 0) unlock(0);
    }
}

static void poll_under_lock(long me) {
    for (int seen = 0; !seen;) lock(0), seen = turn |= me, unlock(0);
}

static void backs_off(long me) {
    for (lock(me); pthread_mutex_trylock(&locks[1 - me]) != 0; lock(me)) unlock(me), sched_yield();
    unlock(1 - me), unlock(me);
}

static void gives_up_in_the_end(long me) {
    for (volatile int tries = 0; !wants[me] && tries < 2000; tries++) {}
}

static void waits_for_a_sleeper(long me) {
    if (me == 0) usleep(300000), turn = 1;
    while (!turn) {}
}

static void waits_for_the_clock(long me) {
    for (time_t until = time(NULL) + me; time(NULL) < until;) {}
}

static void dine(long left, long right) {
    for (;;) {
        usleep(50000);
        lock(left), lock(right);
        if (count++ % 8 == 7) printf("%ld eats\n", left);
        unlock(right), unlock(left);
    }
}

static void dine_for_ever(long me) { dine(me, (me + 1) % 3); }
static void dine_in_order(long me) { dine(me % 2, me == 0 ? 1 : 2); }

static void if_for_while(long me) {
    lock(0);
    if (me == 0) turn = 1, pthread_cond_signal(&changed);
    if (!turn) pthread_cond_wait(&changed, &locks[0]);
    assert(turn);
    unlock(0);
}

/* Thread 2 signals once both others wait, and takes it that the one who came first is woken. */
static void take_turns(long me, int trusts_the_order) {
    lock(0);
    if (me == 2) {
        while (count < 2) unlock(0), sched_yield(), lock(0);
        turn = 1, pthread_cond_signal(&changed);
    } else {
        int place = count++;
        while (!turn) pthread_cond_wait(&changed, &locks[0]);
        if (first < 0) first = place;
        assert(first == 0 || !trusts_the_order);
        pthread_cond_signal(&changed);
    }
    unlock(0);
}

static void trusts_wake_order(long me) { take_turns(me, 1); }
static void trusts_no_order(long me) { take_turns(me, 0); }

static void trusts_a_sleep(long me) {
    if (me == 0) turn = 1;
    sleep(me);
    assert(turn);
}

static void peterson_with(long me, int fences) {
    wants[me] = 1;
    if (fences) atomic_thread_fence(memory_order_seq_cst);
    turn = 1 - me;
    if (fences) atomic_thread_fence(memory_order_seq_cst);
    while (wants[1 - me] && turn != me) {}
    assert(inside++ == 0);
    inside--;
    if (fences) atomic_thread_fence(memory_order_seq_cst);
    wants[me] = 0;
}

static void peterson(long me) { peterson_with(me, 0); }
static void fenced_peterson(long me) { peterson_with(me, 1); }

/* Only the library ever writes the text. */
static void reads_what_a_library_writes(long me) {
    volatile char *seen = text;
    if (me == 0) snprintf(text, sizeof text, "%ld", me);
    char before = *seen;
    assert(before == *seen);
}

static void exits_with_256(long me) { exit(256 + 256 * me); }

/* The clock is moved on while thread 0 polls, by amounts that are no whole number of instructions. */
static void polls_beside_sleepers(long me) {
    for (int i = 0; me != 0 && i < 3; i++) usleep(1000 * (31 + 46 * me + 200 * i));
    wants[me % 2] = me;
    while (me == 0 && !wants[1]) sched_yield();
}

static void calls_the_library(long me) {
    char *block = malloc(100);
    snprintf(block, 100, "%ld %f %s", me, 1.0 / 3, "and some more");
    puts(block);
    free(block);
}

#ifdef __linux__
static void spin_locks(long me) {
    static pthread_spinlock_t spin; /* Zero is unlocked in glibc and musl. */
    pthread_spin_lock(&spin);
    assert(inside++ == 0);
    inside--;
    if (me == 0 || !plain) pthread_spin_unlock(&spin);
}

static void keeps_a_spin_lock(long me) {
    plain = 1;
    spin_locks(me);
}

static void ring(int signal) { turn = signal; }

static void waits_for_an_alarm(long me) {
    if (me == 0) signal(SIGALRM, ring), alarm(1);
    while (!turn) {}
}

static void trusts_a_timeout(long me) {
    struct timespec until = {.tv_sec = 1735689600 + 100}; /* The virtual clock starts with the year 2025. */
    lock(0);
    if (me == 0) turn = 1, pthread_cond_signal(&changed);
    while (!turn) assert(pthread_cond_timedwait(&changed, &locks[0], &until) == 0);
    unlock(0);
}

static void processes_share_a_counter(long me) {
    volatile long *total = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pid_t child = fork();
    *total = *total + 1;
    if (child == 0) _exit(me);
    wait(NULL);
    assert(*total == 2);
}

static void pauses_for_good(long me) {
    signal(SIGINT, ring);
    if (me == 0) pause();
}
#endif

#define PROGRAM(name, threads) {#name, name, threads}

static const struct {
    const char *name;
    void (*body)(long);
    long threads;
} programs[] = {
    PROGRAM(spin_on_flags, 2),       PROGRAM(sleep_on_flags, 2),      PROGRAM(spin_on_trylock, 2),
    PROGRAM(hoisted_load, 2),        PROGRAM(counts_its_tries, 2),    PROGRAM(poll_under_lock_in_vain, 2),
    PROGRAM(poll_under_lock, 2),     PROGRAM(backs_off, 2),           PROGRAM(gives_up_in_the_end, 2),
    PROGRAM(waits_for_a_sleeper, 2), PROGRAM(waits_for_the_clock, 2), PROGRAM(dine_for_ever, 3),
    PROGRAM(dine_in_order, 3),       PROGRAM(if_for_while, 2),        PROGRAM(trusts_wake_order, 3),
    PROGRAM(trusts_no_order, 3),     PROGRAM(trusts_a_sleep, 2),      PROGRAM(peterson, 2),
    PROGRAM(fenced_peterson, 2),     PROGRAM(calls_the_library, 2),   PROGRAM(reads_what_a_library_writes, 2),
    PROGRAM(exits_with_256, 2),      PROGRAM(polls_beside_sleepers, 3), PROGRAM(flicker_for_each_other, 2),
#ifdef __linux__
    PROGRAM(spin_locks, 2),          PROGRAM(keeps_a_spin_lock, 2),   PROGRAM(waits_for_an_alarm, 2),
    PROGRAM(trusts_a_timeout, 2),    PROGRAM(pauses_for_good, 2),     PROGRAM(processes_share_a_counter, 1),
#endif
};

int main(int argc, char **argv) {
    for (size_t i = 0; argc == 2 && i < sizeof programs / sizeof *programs; i++) {
        if (strcmp(programs[i].name, argv[1]) == 0) {
            pthread_t threads[3];
            body = programs[i].body;
            for (long me = 0; me < programs[i].threads; me++) pthread_create(&threads[me], NULL, start, (void *)me);
            for (long me = 0; me < programs[i].threads; me++) pthread_join(threads[me], NULL);
            return 0;
        }
    }
    return 2;
}
