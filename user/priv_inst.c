/* Runs a supervisor's instruction in user mode. The hart traps, and the kernel ends the process with SIGILL. */
#include <stdio.h>

int main(void) {
    puts("User mode may not run a supervisor's instruction.");
    puts("So this is the last line that the program prints.");
    __asm__ volatile("sret");
    return 0;
}
