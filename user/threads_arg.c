/* Does what `threads` does with one thread function. Each thread's argument lives on the main thread's stack,
   which is safe because the main thread waits for them all. */
#include <stdio.h>
#include <user_lib.h>

enum { THREADS = 3, LETTERS = 1000 };

struct argument {
    char letter;
    int exit_code;
};

static void thread_print(void *pointer) {
    const struct argument *argument = pointer;
    for (int i = 0; i < LETTERS; i++) {
        putchar(argument->letter);
    }
    exit(argument->exit_code);
}

int main(void) {
    struct argument arguments[THREADS] = {{'a', 1}, {'b', 2}, {'c', 3}};
    int tids[THREADS];
    for (int i = 0; i < THREADS; i++) {
        tids[i] = thread_create(thread_print, &arguments[i]);
    }
    for (int i = 0; i < THREADS; i++) {
        int exit_code = waittid(tids[i]);
        printf("thread#%d exited with code %d\n", tids[i], exit_code);
    }
    puts("main thread exited.");
    return 0;
}
