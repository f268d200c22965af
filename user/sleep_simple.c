/* A sleep lasts at least as long as was asked. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { MILLISECONDS = 100 };

int main(void) {
    puts("one sleep, timed by the clock");
    long start = get_time();
    printf("before: %ld ms\n", start);
    sleep(MILLISECONDS);
    long end = get_time();
    printf("after: %ld ms. A sleep of %d ms took %ld ms\n", end, MILLISECONDS, end - start);
    assert(end - start >= MILLISECONDS);
    puts("sleep_simple passed!");
    return 0;
}
