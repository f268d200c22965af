/* echo [-n] [WORD...]: prints the words, and a newline unless -n comes first. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    static char line[4096]; /* exec allows no more than this for all the arguments */
    bool newline = argc < 2 || strcmp(argv[1], "-n") != 0;
    char *end = line;
    for (int i = newline ? 1 : 2; i < argc; i++) {
        end = stpcpy(end, argv[i]);
        end = stpcpy(end, i + 1 < argc ? " " : "");
    }
    strcpy(end, newline ? "\n" : "");
    if (fputs(line, stdout) == EOF) {
        fputs("echo: cannot write: the disk is full, or the pipe has no reader\n", stderr);
        return 1;
    }
    return 0;
}
