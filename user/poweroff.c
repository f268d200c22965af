/* poweroff [STATUS]: stops the machine. STATUS becomes the exit status of dakota. */
#include <dakota.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    char *end = "";
    long status = argc > 1 ? strtol(argv[1], &end, 10) : 0;
    if (argc > 2 || *end != '\0' || status < 0 || status > 255) {
        fputs("usage: poweroff [STATUS], with a status of 0 to 255\n", stderr);
        return 2;
    }
    poweroff(status);
}
