/* Time. The machine has one clock, which counts milliseconds since boot, and every function here reads it. */
#pragma once

#include <sys/types.h>

#define CLOCKS_PER_SEC 1000000L
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1

struct timespec {
    time_t tv_sec;
    long tv_nsec;
};

time_t time(time_t *seconds);
clock_t clock(void);
int clock_gettime(int which, struct timespec *now);
int nanosleep(const struct timespec *duration, struct timespec *remaining);
