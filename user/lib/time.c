/* <time.h> and <sys/time.h>, from the kernel's count of milliseconds. */
#include <sys/time.h>
#include <syscall.h>

static long milliseconds_since_boot(void) {
    return syscall(SYS_GET_TIME, 0, 0, 0);
}

time_t time(time_t *seconds) {
    time_t now = milliseconds_since_boot() / 1000;
    if (seconds) {
        *seconds = now;
    }
    return now;
}

clock_t clock(void) {
    return milliseconds_since_boot() * (CLOCKS_PER_SEC / 1000);
}

int clock_gettime(int which, struct timespec *now) {
    (void)which;
    long milliseconds = milliseconds_since_boot();
    *now = (struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000};
    return 0;
}

int gettimeofday(struct timeval *restrict now, void *restrict zone) {
    (void)zone;
    long milliseconds = milliseconds_since_boot();
    *now = (struct timeval){milliseconds / 1000, milliseconds % 1000 * 1000};
    return 0;
}

int nanosleep(const struct timespec *duration, struct timespec *remaining) {
    (void)remaining; /* nothing interrupts a sleep */
    if (duration->tv_sec < 0 || duration->tv_nsec < 0) {
        return -1;
    }
    syscall(SYS_SLEEP, duration->tv_sec * 1000 + (duration->tv_nsec + 999999) / 1000000, 0, 0);
    return 0;
}
