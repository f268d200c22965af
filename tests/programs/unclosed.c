/* A file that is still open, and so perhaps only in the kernel's cache, when the machine is stopped. */
#include "rt.h"

CASE(writes_and_spins) {
    EQ(write(open("note", CREATE | WRONLY), "unsaved", 7), 7);
    say("written\n");
    for (;;) {}
}
