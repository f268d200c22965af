/* Gives up the processor five times. Run two at once to see them take turns. */
#include <stdio.h>
#include <user_lib.h>

int main(void) {
    printf("process %d: starts\n", getpid());
    for (int i = 0; i < 5; i++) {
        yield();
        printf("process %d: is back from yield %d\n", getpid(), i);
    }
    puts("yield passed!");
    return 0;
}
