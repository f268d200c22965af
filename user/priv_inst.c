/* Runs a supervisor's instruction in user mode. The hart traps, and the kernel ends the process with SIGILL. */
#include <stdio.h>

int main(void) {
    puts("Try to execute privileged instruction in U Mode");
    puts("Kernel should kill this application!");
    __asm__ volatile("sret");
    return 0;
}
