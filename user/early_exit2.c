/* The main thread exits while another sleeps, so the kernel must take that one off the timer queue. */
#include <stdio.h>
#include <user_lib.h>

static void thread_a(void *unused) {
    (void)unused;
    puts("into thread_a");
    sleep(1000);
    puts("exit thread_a"); /* never printed: the process has gone by now */
    exit(1);
}

int main(void) {
    thread_create(thread_a, NULL);
    sleep(100);
    puts("main thread exited.");
    return 0;
}
