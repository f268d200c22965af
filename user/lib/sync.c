/* POSIX mutexes, conditions and semaphores, each backed by one of the kernel's.

   A static initialiser cannot make a system call, so the kernel's object is made at the first use. The kernel never
   frees one, so destroying puts it aside for the next. A forked child has none of its parent's, so a handle records
   the fork depth at which it was made; at any other depth the object is made again, from `state`. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

#include "internal.h"

enum kind { MUTEX, CONDVAR, SEMAPHORE, KINDS };

/* A handle is (fork depth + 1) << 32 | id, or one of these. */
enum { UNMADE = 0, BEING_MADE = 1 };

struct spare {
    long handle;
    int state;
    struct spare *next;
};

static spinlock spares_lock;
static struct spare *_Atomic spares[KINDS];

static long handle_of(int id) {
    return (__fork_depth + 1L) << 32 | id;
}

static int id_in(long handle) {
    return (int)handle;
}

static bool is_usable(long handle) {
    return handle == handle_of(id_in(handle));
}

/* Returns a spare object of this process, or one whose handle is UNMADE. */
static struct spare take_spare(enum kind kind) {
    struct spare found = {.handle = UNMADE};
    while (found.handle == UNMADE && spares[kind] != NULL) {
        spin_lock(&spares_lock);
        struct spare *spare = spares[kind];
        if (spare) {
            spares[kind] = spare->next;
        }
        spin_unlock(&spares_lock);
        if (spare && is_usable(spare->handle)) {
            found = *spare;
        }
        free(spare);
    }
    return found;
}

/* Returns the id of a kernel object that is in the given state. */
static int make(enum kind kind, int state) {
    struct spare spare = take_spare(kind);
    int id = id_in(spare.handle);
    if (spare.handle == UNMADE) {
        id = kind == MUTEX    ? syscall(SYS_MUTEX_CREATE, true, 0, 0)
            : kind == CONDVAR ? syscall(SYS_CONDVAR_CREATE, 0, 0, 0)
                              : syscall(SYS_SEMAPHORE_CREATE, state, 0, 0);
        if (id < 0) {
            __fatal("pthread: too many mutexes, conditions or semaphores: destroy those no longer used\n");
        }
    } else if (kind == SEMAPHORE) {
        for (; spare.state < state; spare.state++) {
            syscall(SYS_SEMAPHORE_UP, id, 0, 0);
        }
        for (; spare.state > state; spare.state--) {
            syscall(SYS_SEMAPHORE_TRYDOWN, id, 0, 0);
        }
    }
    if (kind == MUTEX && state) {
        syscall(SYS_MUTEX_LOCK, id, 0, 0);
    }
    return id;
}

static int id_of(struct __sync_object *object, enum kind kind) {
    for (;;) {
        long handle = object->handle;
        if (is_usable(handle)) {
            return id_in(handle);
        }
        if (handle != BEING_MADE && atomic_compare_exchange_strong(&object->handle, &handle, BEING_MADE)) {
            object->handle = handle_of(make(kind, object->state));
        } else {
            syscall(SYS_YIELD, 0, 0, 0);
        }
    }
}

static int init(struct __sync_object *object, int state) {
    object->handle = UNMADE;
    object->state = state;
    return 0;
}

static int destroy(struct __sync_object *object, enum kind kind) {
    long handle = atomic_exchange(&object->handle, UNMADE);
    struct spare *spare = is_usable(handle) ? malloc(sizeof *spare) : NULL;
    if (spare) {
        spin_lock(&spares_lock);
        *spare = (struct spare){handle, object->state, spares[kind]};
        spares[kind] = spare;
        spin_unlock(&spares_lock);
    }
    return 0;
}

int pthread_mutex_init(pthread_mutex_t *mutex, const void *attributes) {
    return attributes ? EINVAL : init(&mutex->object, false);
}

int pthread_mutex_destroy(pthread_mutex_t *mutex) {
    return mutex->object.state ? EBUSY : destroy(&mutex->object, MUTEX);
}

int pthread_mutex_lock(pthread_mutex_t *mutex) {
    if (syscall(SYS_MUTEX_LOCK, id_of(&mutex->object, MUTEX), 0, 0) != 0) {
        return EINVAL;
    }
    mutex->object.state = true;
    return 0;
}

int pthread_mutex_trylock(pthread_mutex_t *mutex) {
    if (syscall(SYS_MUTEX_TRYLOCK, id_of(&mutex->object, MUTEX), 0, 0) != 0) {
        return EBUSY;
    }
    mutex->object.state = true;
    return 0;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
    int id = id_of(&mutex->object, MUTEX);
    mutex->object.state = false;
    return syscall(SYS_MUTEX_UNLOCK, id, 0, 0) == 0 ? 0 : EPERM;
}

int pthread_cond_init(pthread_cond_t *condition, const void *attributes) {
    return attributes ? EINVAL : init(&condition->object, 0);
}

int pthread_cond_destroy(pthread_cond_t *condition) {
    return destroy(&condition->object, CONDVAR);
}

int pthread_cond_wait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex) {
    if (syscall(SYS_CONDVAR_WAIT, id_of(&condition->object, CONDVAR), id_of(&mutex->object, MUTEX), 0) != 0) {
        return EPERM;
    }
    mutex->object.state = true; /* whoever held it meanwhile has cleared this */
    return 0;
}

int pthread_cond_signal(pthread_cond_t *condition) {
    return syscall(SYS_CONDVAR_SIGNAL, id_of(&condition->object, CONDVAR), 0, 0) == 0 ? 0 : EINVAL;
}

int pthread_cond_broadcast(pthread_cond_t *condition) {
    return syscall(SYS_CONDVAR_BROADCAST, id_of(&condition->object, CONDVAR), 0, 0) == 0 ? 0 : EINVAL;
}

static int fail(int number) {
    errno = number;
    return -1;
}

int sem_init(sem_t *semaphore, int shared, unsigned value) {
    (void)shared;
    return value > SEM_VALUE_MAX ? fail(EINVAL) : init(&semaphore->object, value);
}

int sem_destroy(sem_t *semaphore) {
    return destroy(&semaphore->object, SEMAPHORE);
}

int sem_wait(sem_t *semaphore) {
    if (syscall(SYS_SEMAPHORE_DOWN, id_of(&semaphore->object, SEMAPHORE), 0, 0) != 0) {
        return fail(EINVAL);
    }
    semaphore->object.state--;
    return 0;
}

int sem_trywait(sem_t *semaphore) {
    if (syscall(SYS_SEMAPHORE_TRYDOWN, id_of(&semaphore->object, SEMAPHORE), 0, 0) != 0) {
        return fail(EAGAIN);
    }
    semaphore->object.state--;
    return 0;
}

/* Counts first: the thread that wakes may destroy the semaphore at once. */
int sem_post(sem_t *semaphore) {
    int id = id_of(&semaphore->object, SEMAPHORE);
    semaphore->object.state++;
    return syscall(SYS_SEMAPHORE_UP, id, 0, 0) == 0 ? 0 : fail(EINVAL);
}

int sem_getvalue(sem_t *restrict semaphore, int *restrict value) {
    *value = semaphore->object.state;
    return 0;
}
