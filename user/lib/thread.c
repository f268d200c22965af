/* The book's threads.

   The kernel hands a new thread one word, and ours needs two: its function and that function's argument. They wait
   for it in a `struct start` on the heap, which waittid frees. The new thread itself takes no lock, so the library
   never orders it against other threads and cannot hide a program's data race. */
#include <string.h>
#include <user_lib.h>

#include "internal.h"

struct start {
    void (*entry)(void *);
    void *arg;
};

static spinlock starts_lock;
static struct start **starts; /* indexed by TID */
static int capacity;

static void call_entry(void *pointer) {
    struct start *start = pointer;
    __exits_alone = true;
    start->entry(start->arg);
}

static void thread_start(struct start *start) {
    __run_thread(call_entry, start);
}

/* If the heap is full, the thread still runs, and its 16 bytes are never freed. */
static void remember(int tid, struct start *start) {
    if (tid >= capacity) {
        int wider = 2 * tid + 8;
        struct start **grown = realloc(starts, wider * sizeof *starts);
        if (grown == NULL) {
            return;
        }
        memset(grown + capacity, 0, (wider - capacity) * sizeof *starts);
        starts = grown;
        capacity = wider;
    }
    starts[tid] = start;
}

int thread_create(void (*entry)(void *), void *arg) {
    struct start *start = malloc(sizeof *start);
    if (start == NULL) {
        return -1;
    }
    *start = (struct start){entry, arg};
    spin_lock(&starts_lock);
    int tid = syscall(SYS_THREAD_CREATE, (long)thread_start, (long)start, 0);
    if (tid >= 0) {
        remember(tid, start);
    } else {
        free(start);
    }
    spin_unlock(&starts_lock);
    return tid;
}

int waittid(int tid) {
    /* Taken before the wait, because after it the TID may at once belong to a new thread. */
    struct start *start = NULL;
    spin_lock(&starts_lock);
    if (tid >= 0 && tid < capacity) {
        start = starts[tid];
        starts[tid] = NULL;
    }
    spin_unlock(&starts_lock);

    int exit_code;
    if (syscall(SYS_WAIT_THREAD, tid, (long)&exit_code, 0) < 0) {
        return -1;
    }
    free(start);
    return exit_code;
}
