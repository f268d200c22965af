/* The shell: reads a line, and runs the program that its first word names. */
#include <dakota.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

static char line[1024];
static char *words[sizeof line / 2 + 1];

int main(void) {
    for (char c = 0;;) {
        fputs(">> ", stdout);
        size_t length = 0;
        for (;;) {
            char previous = c;
            if (read(0, &c, 1) != 1 || c == 4) {
                return 0;
            }
            if (c == '\r' || (c == '\n' && previous != '\r')) {
                break;
            }
            if (c != '\n' && length < sizeof line - 1) {
                putchar(line[length++] = c);
            }
        }
        putchar('\n');
        line[length] = '\0';
        int count = 0;
        while ((words[count] = strtok(count == 0 ? line : NULL, " \t"))) {
            count++;
        }
        if (count > 0 && fork() == 0) {
            set_foreground();
            exec(words[0], words);
            printf("%s: no such program\n", words[0]);
            return 127;
        }
        wait(NULL);
    }
}
