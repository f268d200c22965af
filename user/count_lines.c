/* Counts the lines of its input. A last line counts even without its newline. */
#include <dakota.h>
#include <stdio.h>

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1) {
        fputs("usage: count_lines < FILE\n", stderr);
        return 2;
    }
    static char buffer[4096];
    long lines = 0;
    char last = '\n';
    for (long count; (count = read_input(buffer, sizeof buffer)) > 0; last = buffer[count - 1]) {
        for (long i = 0; i < count; i++) {
            lines += buffer[i] == '\n';
        }
    }
    printf("%ld\n", lines + (last != '\n'));
    return 0;
}
