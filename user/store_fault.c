/* Stores to address 0, where no page is mapped. The kernel ends the process with SIGSEGV. */
#include <stdio.h>

/* Volatile, or the compiler would see the mistake and put a trap of its own in the store's place. */
static char *volatile nowhere;

int main(void) {
    puts("The next store goes to an address that is not mapped.");
    puts("So this is the last line that the program prints.");
    *nowhere = 0;
    return 0;
}
