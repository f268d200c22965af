/* Stores to address 0, where no page is mapped. The kernel ends the process with SIGSEGV. */
#include <stdio.h>

/* Volatile, or the compiler would see the mistake and put a trap of its own in the store's place. */
static char *volatile nowhere;

int main(void) {
    puts("Into Test store_fault, we will insert an invalid store operation...");
    puts("Kernel should kill this application!");
    *nowhere = 0;
    return 0;
}
