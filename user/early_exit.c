/* The main thread exits while another is ready to run, so the kernel must take that one off the ready queue. */
#include <stdio.h>
#include <user_lib.h>

static void thread_a(void *unused) {
    (void)unused;
    for (int i = 0; i < 1000; i++) {
        printf("%d", i);
    }
    exit(1);
}

int main(void) {
    thread_create(thread_a, NULL);
    puts("main thread exited.");
    return 0;
}
