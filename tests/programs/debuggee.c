/* Something of everything that a debugger looks at. The first argument chooses what it does. */
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

volatile long counter;
volatile double ratio = 1.5;
int gate;

double scale(double factor) {
    return ratio * factor;
}

void bump(void) {
    counter++;
}

void sleeper(void *unused) {
    (void)unused;
    semaphore_down(gate);
    exit(0);
}

void worker(void *unused) {
    (void)unused;
    for (int i = 0; i < 20; i++) {
        bump();
        for (volatile int spin = 0; spin < 20000; spin++) {
        }
    }
    exit(0);
}

void bump_once(void *unused) {
    (void)unused;
    bump();
    exit(0);
}

void give_way(void) {
    __asm__ volatile("li a7, 124\n.globl at_ecall\nat_ecall: ecall\n.globl after_ecall\nafter_ecall:" ::: "a0", "a7");
    counter = 7;
}

int main(int argc, char **argv) {
    const char *mode = argc > 1 ? argv[1] : "";
    gate = semaphore_create(0);
    thread_create(sleeper, NULL);
    yield();
    if (strcmp(mode, "spin") == 0) {
        puts("spinning");
        for (;;) {
            counter++;
        }
    } else if (strcmp(mode, "sleep") == 0) {
        puts("sleeping");
        sleep_ms(1000000);
    } else if (strcmp(mode, "fault") == 0) {
        *(volatile int *)counter = 1;
    } else if (strcmp(mode, "deadlock") == 0) {
        semaphore_down(gate);
    } else if (strcmp(mode, "lose") == 0) {
        int other = thread_create(bump_once, NULL);
        bump();
        waittid(other);
        assert(counter == 2);
        return 0;
    } else if (strcmp(mode, "race") == 0) {
        int first = thread_create(worker, NULL);
        int second = thread_create(worker, NULL);
        waittid(first);
        waittid(second);
        printf("%ld at %ld ms\n", counter, get_time());
        return 0;
    }
    give_way();
    bump();
    printf("counter %ld, scaled %d\n", counter, (int)scale(4));
    return 3;
}
