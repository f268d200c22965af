/* Mistakes that need not make a run fail, and their correct twins. `warnings NAME` runs one. It builds with glibc and
 * with the book's library. A comment in capitals marks a line that a report must name. */
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SEATS = 12 };

struct account {
    long number;
    double balance;
};

static pthread_mutex_t ledger = PTHREAD_MUTEX_INITIALIZER, vault = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER, forks[SEATS];
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static struct account accounts[3];
static sem_t done;
static atomic_int arrivals;
static volatile int total;

static pthread_t start(void *(*function)(void *), void *argument) {
    pthread_t thread;
    pthread_create(&thread, NULL, function, argument);
    return thread;
}

static void twice(void *(*function)(void *), void *argument) {
    pthread_t one = start(function, argument), other = start(function, argument);
    pthread_join(one, NULL);
    pthread_join(other, NULL);
}

static void *deposit(void *account) {
    ((struct account *)account)->balance += 1.5; /* DEPOSIT */
    return NULL;
}

static void race_on_a_field(void) { twice(deposit, &accounts[2]); }

static void race_on_a_local(void) {
    struct account mine = {0, 0};
    twice(deposit, &mine);
}

static void race_on_the_heap(void) {
    twice(deposit, calloc(1, sizeof(struct account))); /* ALLOCATE */
}

static void *arrive(void *unused) {
    atomic_store_explicit(&arrivals, atomic_load_explicit(&arrivals, memory_order_relaxed) + 1, memory_order_relaxed);
    return unused;
}

static void *claim(void *unused) {
    atomic_fetch_add_explicit(&arrivals, 1, memory_order_relaxed);
    *(volatile int *)&arrivals = 0; /* Clang and Rust compile a relaxed store so. */
    return unused;
}

static void safe_relaxed_store(void) { twice(claim, NULL); }

static void safe_atomic(void) { twice(arrive, NULL); }

static void both(pthread_mutex_t *first, pthread_mutex_t *second) {
    pthread_mutex_lock(first);
    pthread_mutex_lock(second); /* SECOND */
    pthread_mutex_unlock(second);
    pthread_mutex_unlock(first);
}

static void *clerk(void *unused) {
    both(&ledger, &vault); /* CLERK */
    return unused;
}

static void lock_order(void) {
    pthread_join(start(clerk, NULL), NULL);
    both(&vault, &ledger);
}

static void *gated_clerk(void *unused) {
    pthread_mutex_lock(&gate);
    both(&ledger, &vault);
    pthread_mutex_unlock(&gate);
    return unused;
}

static void safe_gate(void) {
    pthread_t other = start(gated_clerk, NULL);
    pthread_mutex_lock(&gate);
    both(&vault, &ledger);
    pthread_mutex_unlock(&gate);
    pthread_join(other, NULL);
}

static void *open_vault(void *unused) {
    pthread_mutex_unlock(&vault); /* UNLOCK */
    return unused;
}

static void unlock(void) {
    pthread_mutex_lock(&vault);
    pthread_join(start(open_vault, NULL), NULL);
}

static void *greet(void *name) {
    sem_wait(&done);
    printf("hello, %s\n", (char *)name); /* USE */
    return NULL;
}

static void use_after_free(void) {
    char *volatile name = calloc(40, 1);
    pthread_t greeter = start(greet, name);
    free(name); /* FREE */
    sem_post(&done);
    pthread_join(greeter, NULL);
}

static void *churn(void *unused) {
    for (int i = 0; i < 3; i++) {
        long *volatile block = malloc(24);
        block[1] = i;
        free(block);
    }
    return unused;
}

static void safe_heap(void) { twice(churn, NULL); }

static void *hoard(void *unused) {
    pthread_mutex_lock(&vault);
    return unused;
}

static void *wait_for_vault(void *unused) {
    sem_post(&done);
    pthread_mutex_lock(&vault); /* LEFT */
    return unused;
}

static void left_deadlocked(void) {
    pthread_join(start(hoard, NULL), NULL);
    start(wait_for_vault, NULL);
    sem_wait(&done);
}

static void *idle(void *unused) {
    pthread_mutex_lock(&gate);
    sem_post(&done);
    while (!total) pthread_cond_wait(&changed, &gate);
    return unused;
}

static void safe_idle_worker(void) {
    start(idle, NULL);
    sem_wait(&done);
}

static int ends[2];

static void *send_by_pipe(void *unused) {
    total = 1;
    return write(ends[1], "!", 1) == 1 ? unused : NULL;
}

static void safe_pipe(void) {
    char byte;
    assert(pipe(ends) == 0);
    pthread_t sender = start(send_by_pipe, NULL);
    assert(read(ends[0], &byte, 1) == 1 && total == 1);
    pthread_join(sender, NULL);
}

static void *bump(void *unused) {
    pthread_mutex_lock(&gate);
    int seen = total;
    pthread_mutex_unlock(&gate);
    pthread_mutex_lock(&gate);
    total = seen + 1;
    pthread_mutex_unlock(&gate);
    return unused;
}

static void prints_a_lost_update(void) {
    puts("counting");
    twice(bump, NULL);
    printf("total %d\n", total);
}

static void *dine(void *seat) {
    long me = (long)seat;
    pthread_mutex_lock(&forks[me]);
    for (arrivals++; arrivals < SEATS;) usleep(1000);
    pthread_mutex_lock(&forks[(me + 1) % SEATS]); /* FORK */
    return NULL;
}

static void philosophers(void) {
    pthread_t last = 0;
    for (int i = 0; i < SEATS; i++) pthread_mutex_init(&forks[i], NULL);
    for (long i = 0; i < SEATS; i++) last = start(dine, (void *)i);
    pthread_join(last, NULL);
}

static void *insist(void *unused) {
    arrivals++;
    while (arrivals == 2) continue; /* SPIN */
    arrivals--;
    return unused;
}

static void livelock(void) { twice(insist, NULL); }

static void *pay_nobody(void *nobody) {
    deposit(nobody); /* PAY */
    return nobody;
}

static void double_free(void) {
    void *volatile block = malloc(8);
    free(block);
    free(block); /* AGAIN */
}

static void fault(void) { pthread_join(start(pay_nobody, NULL), NULL); }

int main(int argc, char **argv) {
    assert(argc == 2);
    sem_init(&done, 0, 0);
#define CASE(name) \
    if (strcmp(argv[1], #name) == 0) return name(), 0
    CASE(race_on_a_field);
    CASE(race_on_a_local);
    CASE(race_on_the_heap);
    CASE(lock_order);
    CASE(unlock);
    CASE(use_after_free);
    CASE(left_deadlocked);
    CASE(safe_atomic);
    CASE(safe_relaxed_store);
    CASE(safe_gate);
    CASE(safe_heap);
    CASE(safe_idle_worker);
    CASE(safe_pipe);
    CASE(prints_a_lost_update);
    CASE(philosophers);
    CASE(livelock);
    CASE(double_free);
    CASE(fault);
    return 2;
}
