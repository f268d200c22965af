package dakotaraptor.explore.call;

import java.util.List;

/**
 * What a library function does, as far as its name tells. Arguments are POSIX's, so the object is the first. C11's and
 * C++'s threads are {@link #WRAPPER}s around these.
 */
public enum Routine {
    MUTEX_INIT(Family.SYNC, "pthread_mutex_init"),
    MUTEX_DESTROY(Family.SYNC, "pthread_mutex_destroy"),
    MUTEX_LOCK(Family.SYNC, "pthread_mutex_lock __pthread_mutex_cond_lock"),
    MUTEX_TRYLOCK(Family.SYNC, "pthread_mutex_trylock"),
    MUTEX_TIMEDLOCK(Family.SYNC, "pthread_mutex_timedlock pthread_mutex_clocklock"),
    MUTEX_UNLOCK(Family.SYNC, "pthread_mutex_unlock"),
    COND_INIT(Family.SYNC, "pthread_cond_init"),
    COND_DESTROY(Family.SYNC, "pthread_cond_destroy"),
    COND_WAIT(Family.SYNC, "pthread_cond_wait"),
    COND_TIMEDWAIT(Family.SYNC, "pthread_cond_timedwait pthread_cond_clockwait"),
    COND_SIGNAL(Family.SYNC, "pthread_cond_signal"),
    COND_BROADCAST(Family.SYNC, "pthread_cond_broadcast"),
    SEM_INIT(Family.SYNC, "sem_init"),
    SEM_DESTROY(Family.SYNC, "sem_destroy"),
    SEM_WAIT(Family.SYNC, "sem_wait"),
    SEM_TRYWAIT(Family.SYNC, "sem_trywait"),
    SEM_TIMEDWAIT(Family.SYNC, "sem_timedwait sem_clockwait"),
    SEM_POST(Family.SYNC, "sem_post"),
    SEM_GETVALUE(Family.SYNC, "sem_getvalue"),
    RWLOCK_RDLOCK(Family.SYNC, "pthread_rwlock_rdlock"),
    RWLOCK_WRLOCK(Family.SYNC, "pthread_rwlock_wrlock"),
    RWLOCK_TRYRDLOCK(Family.SYNC, "pthread_rwlock_tryrdlock pthread_rwlock_timedrdlock pthread_rwlock_clockrdlock"),
    RWLOCK_TRYWRLOCK(Family.SYNC, "pthread_rwlock_trywrlock pthread_rwlock_timedwrlock pthread_rwlock_clockwrlock"),
    RWLOCK_UNLOCK(Family.SYNC, "pthread_rwlock_unlock"),
    SPIN_LOCK(Family.SYNC, "pthread_spin_lock"),
    SPIN_TRYLOCK(Family.SYNC, "pthread_spin_trylock"),
    /** In glibc {@code pthread_spin_init} is the same function. */
    SPIN_UNLOCK(Family.SYNC, "pthread_spin_unlock"),
    BARRIER_WAIT(Family.SYNC, "pthread_barrier_wait"),
    ONCE(Family.SYNC, "pthread_once"),
    /** The guard of a C++ function's static variable. */
    GUARD_ACQUIRE(Family.SYNC, "__cxa_guard_acquire"),
    GUARD_RELEASE(Family.SYNC, "__cxa_guard_release __cxa_guard_abort"),
    THREAD_CREATE(Family.SYNC, "pthread_create"),
    THREAD_JOIN(Family.SYNC, "pthread_join"),
    THREAD_TRYJOIN(Family.SYNC, "pthread_tryjoin_np pthread_timedjoin_np pthread_clockjoin_np"),
    THREAD_DETACH(Family.SYNC, "pthread_detach"),
    THREAD_EXIT(Family.PLAIN, "pthread_exit"),
    /** An atomic operation that the compiler has left to a function, as it does for bytes. Known by its prefix. */
    ATOMIC(Family.SYNC, ""),

    /** The book's calls, whose first argument is the id of an object in the kernel. */
    KERNEL_MUTEX(Family.PLAIN, "mutex_lock mutex_unlock"),
    KERNEL_SEMAPHORE(Family.PLAIN, "semaphore_up semaphore_down"),
    KERNEL_CONDVAR(Family.PLAIN, "condvar_wait condvar_signal"),

    KERNEL_THREAD(Family.PLAIN, "thread_create waittid"),

    MALLOC(Family.HEAP, "malloc"),
    CALLOC(Family.HEAP, "calloc"),
    REALLOC(Family.HEAP, "realloc"),
    /** Its arguments are the alignment and the size. */
    ALIGNED_ALLOC(Family.HEAP, "aligned_alloc memalign"),
    POSIX_MEMALIGN(Family.HEAP, "posix_memalign"),
    FREE(Family.HEAP, "free"),

    STDIO(
            Family.PLAIN,
            "printf fprintf vprintf vfprintf __printf_chk __fprintf_chk puts fputs putchar putc fputc fwrite fflush"
                    + " perror getchar getc fgetc fgets fread scanf fscanf __isoc99_scanf __isoc99_fscanf"),
    EXIT(Family.PLAIN, "exit _exit _Exit"),
    YIELD(Family.PLAIN, "sched_yield yield thrd_yield"),
    SLEEP(Family.PLAIN, "sleep usleep nanosleep clock_nanosleep thrd_sleep"),
    /** It neither changes nor reads anything that another thread can. */
    PURE(Family.PLAIN, "pthread_self pthread_equal thrd_current __errno_location gettid getpid"),
    /** One of C11's or C++'s functions that does little but call one of POSIX's. Known by its prefix. */
    WRAPPER(Family.PLAIN, ""),
    OTHER(Family.PLAIN, "");

    /** A routine that runs inside another of its family is part of that one's work, unless both are plain. */
    public enum Family {
        SYNC,
        HEAP,
        PLAIN
    }

    private final Family family;
    private final String names;

    Routine(Family family, String names) {
        this.family = family;
        this.names = names;
    }

    public Family family() {
        return family;
    }

    /** Whether it gives up the mutex that is its second argument, waits, and takes that again. */
    public boolean waitsOnCondition() {
        return this == COND_WAIT || this == COND_TIMEDWAIT;
    }

    /** Whether it is heard of also when another library function calls it. */
    boolean mattersInside() {
        return this != OTHER && this != WRAPPER && this != PURE && this != YIELD && this != SLEEP;
    }

    List<String> names() {
        return names.isEmpty() ? List.of() : List.of(names.split(" "));
    }
}
