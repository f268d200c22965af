/* wc [-lwc] [FILE...]: counts the lines, words and bytes of the files, or of its input. */
#include <ctype.h>
#include <dakota.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

enum { LINES, WORDS, BYTES, KINDS };

static const char LETTERS[] = "lwc";

static bool count(int fd, long counts[KINDS]) {
    static char buffer[4096];
    bool in_word = false;
    for (;;) {
        long size = fd == STDIN_FILENO ? read_input(buffer, sizeof buffer) : read(fd, buffer, sizeof buffer);
        if (size <= 0) {
            return size == 0;
        }
        counts[BYTES] += size;
        for (long i = 0; i < size; i++) {
            counts[LINES] += buffer[i] == '\n';
            counts[WORDS] += !in_word && !isspace(buffer[i]);
            in_word = !isspace(buffer[i]);
        }
    }
}

/* With no name it reads the input. */
static bool report(const char *name, const char *wanted) {
    long counts[KINDS] = {0};
    int fd = name ? open(name, O_RDONLY) : STDIN_FILENO;
    bool ok = fd >= 0 && count(fd, counts);
    if (name && fd >= 0) {
        close(fd);
    }
    if (!ok) {
        fprintf(stderr, "wc: cannot read %s\n", name ? name : "the input");
        return false;
    }
    const char *gap = "";
    for (int kind = 0; kind < KINDS; kind++) {
        if (strchr(wanted, LETTERS[kind])) {
            printf("%s%ld", gap, counts[kind]);
            gap = " ";
        }
    }
    printf("%s%s\n", name ? " " : "", name ? name : "");
    return true;
}

int main(int argc, char **argv) {
    bool has_flags = argc > 1 && argv[1][0] == '-';
    const char *wanted = has_flags ? argv[1] + 1 : LETTERS;
    if (*wanted == '\0' || wanted[strspn(wanted, LETTERS)] != '\0') {
        fputs("usage: wc [-lwc] [FILE...]\n", stderr);
        return 2;
    }
    bool ok = argc > 1 + has_flags || report(NULL, wanted);
    for (int i = 1 + has_flags; i < argc; i++) {
        ok &= report(argv[i], wanted);
    }
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
