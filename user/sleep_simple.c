/* A sleep lasts at least as long as was asked. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { MILLISECONDS = 100 };

int main(void) {
    puts("into sleep test!");
    long start = get_time();
    printf("current time_msec = %ld\n", start);
    sleep(MILLISECONDS);
    long end = get_time();
    printf("time_msec = %ld after sleeping %d ticks, delta = %ldms!\n", end, MILLISECONDS, end - start);
    assert(end - start >= MILLISECONDS);
    puts("r_sleep passed!");
    return 0;
}
