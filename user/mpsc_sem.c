/* Many producers and a single consumer share a bounded buffer through three semaphores. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { SLOTS = 8, PRODUCERS = 4, ITEMS_EACH = 100 };

static int guard; /* starts at 1, and so works as a mutex for the ring */
static int empty_slots, full_slots;

static int ring[SLOTS];
static int front, back;

static void producer(void *number) {
    for (int i = 0; i < ITEMS_EACH; i++) {
        /* In the other order, a producer could sleep on a full ring while it holds the guard. */
        semaphore_down(empty_slots);
        semaphore_down(guard);
        ring[back] = (long)number;
        back = (back + 1) % SLOTS;
        semaphore_up(guard);
        semaphore_up(full_slots);
    }
}

static void consumer(void *unused) {
    (void)unused;
    int received[PRODUCERS] = {0};
    for (int i = 0; i < PRODUCERS * ITEMS_EACH; i++) {
        semaphore_down(full_slots);
        semaphore_down(guard);
        int item = ring[front];
        front = (front + 1) % SLOTS;
        semaphore_up(guard);
        semaphore_up(empty_slots);
        printf("%d ", item);
        received[item]++;
    }
    putchar('\n');
    for (int i = 0; i < PRODUCERS; i++) {
        assert(received[i] == ITEMS_EACH);
    }
}

int main(void) {
    guard = semaphore_create(1);
    empty_slots = semaphore_create(SLOTS);
    full_slots = semaphore_create(0);

    int tids[PRODUCERS + 1];
    for (long i = 0; i < PRODUCERS; i++) {
        tids[i] = thread_create(producer, (void *)i);
    }
    tids[PRODUCERS] = thread_create(consumer, NULL);
    for (int i = 0; i <= PRODUCERS; i++) {
        waittid(tids[i]);
    }
    puts("mpsc_sem passed!");
    return 0;
}
