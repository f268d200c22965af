/* Never makes a system call, so only the timer can take the processor from it. Ctrl-C or kill ends it. */
int main(void) {
    for (;;) {
    }
}
