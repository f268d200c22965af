/* The time since boot, to the millisecond. */
#pragma once

#include <time.h>

struct timeval {
    time_t tv_sec;
    long tv_usec;
};

int gettimeofday(struct timeval *restrict now, void *restrict zone);
