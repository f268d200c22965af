/* rm FILE...: removes files. */
#include <stdio.h>
#include <user_lib.h>

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("usage: rm FILE...\n", stderr);
        return 2;
    }
    int exit_code = EXIT_SUCCESS;
    for (int i = 1; i < argc; i++) {
        if (unlink(argv[i]) < 0) {
            /* The kernel gives no reason, but opening the file tells the usual two apart. */
            int exists = close(open(argv[i], O_RDONLY)) == 0;
            fprintf(stderr, "rm: %s: %s\n", argv[i], exists ? "in use, or the disk is read-only" : "no such file");
            exit_code = EXIT_FAILURE;
        }
    }
    return exit_code;
}
