/* The inside of a pthread mutex, a pthread condition and a POSIX semaphore. Only lib/sync.c looks at it. */
#pragma once

struct __sync_object {
    _Atomic long handle; /* 0 until the first use makes a kernel object */
    _Atomic int state; /* 1 while a mutex is held, or a semaphore's value */
};
