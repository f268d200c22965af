/* Touches a supervisor's register from user mode. The hart traps, and the kernel ends the process with SIGILL. */
#include <stdio.h>

enum { SSTATUS_SPP = 1 << 8 };

int main(void) {
    puts("User mode may not touch a supervisor's CSR.");
    puts("So this is the last line that the program prints.");
    __asm__ volatile("csrc sstatus, %0" : : "r"(SSTATUS_SPP));
    return 0;
}
