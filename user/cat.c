/* cat [FILE...]: copies the files, or its input, to its output. */
#include <dakota.h>
#include <stdbool.h>
#include <stdio.h>
#include <user_lib.h>

static bool copy(int fd, const char *name) {
    static char buffer[4096];
    for (;;) {
        long count = fd == STDIN_FILENO ? read_input(buffer, sizeof buffer) : read(fd, buffer, sizeof buffer);
        if (count == 0) {
            return true;
        }
        if (count < 0) {
            fprintf(stderr, "cat: cannot read %s\n", name);
            return false;
        }
        if (write(STDOUT_FILENO, buffer, count) != count) {
            fputs("cat: cannot write: the disk is full, or the pipe has no reader\n", stderr);
            exit(EXIT_FAILURE);
        }
    }
}

int main(int argc, char **argv) {
    bool ok = argc > 1 || copy(STDIN_FILENO, "the input");
    for (int i = 1; i < argc; i++) {
        int fd = open(argv[i], O_RDONLY);
        if (fd < 0) {
            fprintf(stderr, "cat: %s: no such file\n", argv[i]);
            ok = false;
        } else {
            ok &= copy(fd, argv[i]);
            close(fd);
        }
    }
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
