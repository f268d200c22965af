/* POSIX threads. A pthread_t is the address of a `struct thread`, which whoever reaps the thread frees.
   As in thread.c, a thread takes no lock when it starts or ends. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#include "internal.h"

struct thread {
    void *(*routine)(void *);
    void *arg;
    void *result;
    atomic_int tid; /* 0 until the creator has learnt it, which may be after the thread has started */
    struct thread *next_detached;
};

static _Thread_local struct thread *self; /* NULL in a thread that pthread_create did not make */

/* The kernel keeps a TID until someone waits for it, so pthread_create reaps the detached threads that ended. It
   looks again after as many calls as it found threads alive, which keeps the cost of each call constant. */
static spinlock detached_lock;
static struct thread *_Atomic detached;
static atomic_int calls_until_reaping;

static void call_routine(void *pointer) {
    self = pointer;
    self->result = self->routine(self->arg);
}

static void pthread_start(struct thread *thread) {
    __run_thread(call_routine, thread);
}

static void add_detached(struct thread *thread) {
    spin_lock(&detached_lock);
    thread->next_detached = detached;
    detached = thread;
    spin_unlock(&detached_lock);
}

static void reap_detached(void) {
    spin_lock(&detached_lock);
    struct thread *rest = atomic_exchange(&detached, NULL);
    spin_unlock(&detached_lock);
    int alive = 0;
    while (rest) {
        struct thread *thread = rest;
        rest = thread->next_detached;
        if (thread->tid == 0 || syscall(SYS_WAITTID, thread->tid, 0, 0) == WOULD_BLOCK) {
            add_detached(thread);
            alive++;
        } else {
            free(thread);
        }
    }
    calls_until_reaping = alive;
}

int pthread_create(pthread_t *restrict id, const pthread_attr_t *restrict attributes, void *(*routine)(void *),
                   void *restrict arg) {
    if (detached != NULL && calls_until_reaping-- <= 0) {
        reap_detached();
    }
    struct thread *thread = malloc(sizeof *thread);
    if (thread == NULL) {
        return EAGAIN;
    }
    *thread = (struct thread){.routine = routine, .arg = arg};
    *id = (pthread_t)thread;
    int tid = syscall(SYS_THREAD_CREATE, (long)pthread_start, (long)thread, 0);
    if (tid < 0 && detached != NULL) {
        reap_detached();
        tid = syscall(SYS_THREAD_CREATE, (long)pthread_start, (long)thread, 0);
    }
    if (tid < 0) {
        free(thread);
        *id = 0;
        return EAGAIN;
    }
    thread->tid = tid;
    if (attributes && attributes->detach_state == PTHREAD_CREATE_DETACHED) {
        add_detached(thread);
    }
    return 0;
}

/* A thread that pthread_create did not make still needs an identity: an odd number, which no address is. */
pthread_t pthread_self(void) {
    return self ? (pthread_t)self : 2 * (pthread_t)syscall(SYS_GETTID, 0, 0, 0) + 1;
}

static struct thread *thread_of(pthread_t id) {
    return id % 2 == 0 ? (struct thread *)id : NULL;
}

int pthread_equal(pthread_t left, pthread_t right) {
    return left == right;
}

int pthread_join(pthread_t id, void **result) {
    struct thread *thread = thread_of(id);
    if (id == pthread_self()) {
        return EDEADLK;
    }
    if (thread == NULL) {
        return ESRCH;
    }
    while (thread->tid == 0) {
        syscall(SYS_YIELD, 0, 0, 0);
    }
    if (syscall(SYS_WAIT_THREAD, thread->tid, 0, 0) < 0) {
        return ESRCH;
    }
    if (result) {
        *result = thread->result;
    }
    free(thread);
    return 0;
}

int pthread_detach(pthread_t id) {
    struct thread *thread = thread_of(id);
    if (thread == NULL) {
        return ESRCH;
    }
    add_detached(thread);
    return 0;
}

void pthread_exit(void *result) {
    if (self) {
        self->result = result;
    } else if (syscall(SYS_GETTID, 0, 0, 0) == 0) {
        syscall(SYS_WAIT_SIBLINGS, 0, 0, 0); /* Thread 0 takes the process with it. */
        __run_destructors();
    }
    syscall(SYS_EXIT, 0, 0, 0);
    __builtin_unreachable();
}

int pthread_attr_init(pthread_attr_t *attributes) {
    attributes->detach_state = PTHREAD_CREATE_JOINABLE;
    return 0;
}

int pthread_attr_destroy(pthread_attr_t *attributes) {
    (void)attributes;
    return 0;
}

int pthread_attr_setdetachstate(pthread_attr_t *attributes, int state) {
    if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED) {
        return EINVAL;
    }
    attributes->detach_state = state;
    return 0;
}
