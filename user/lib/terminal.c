/* read_input. The kernel's console is raw, so the echo and the line editing that programs expect happen here. */
#include <dakota.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { CTRL_D = 4, DELETE = 0x7f, MAX_LINE = 256 };

static char line[MAX_LINE];
static size_t length, taken;

/* Whether a person is typing can be known only once a byte has come. */
static bool is_script;

static bool continues_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* Fills `line` with what is typed, starting with `key`. It stays empty after a Ctrl-D that comes first.
   The echo goes to stderr, which is still the console when the output is redirected. */
static void type_line(char key) {
    length = taken = 0;
    while (key != CTRL_D) {
        if (key != DELETE && key != '\b') {
            key = key == '\r' ? '\n' : key;
            line[length++] = key;
            fputc(key, stderr);
            if (key == '\n' || length == MAX_LINE) {
                return;
            }
        } else if (length > 0) {
            while (--length > 0 && continues_character(line[length])) {
            }
            fputs("\b \b", stderr);
        }
        if (read(STDIN_FILENO, &key, 1) != 1) {
            return;
        }
    }
}

long read_input(void *buffer, unsigned long size) {
    if (is_script || size == 0) {
        return read(STDIN_FILENO, buffer, size);
    }
    if (taken == length) {
        long count = read(STDIN_FILENO, buffer, 1);
        is_script = count == 1 && !isatty(STDIN_FILENO);
        if (count != 1 || is_script) {
            return count;
        }
        type_line(*(char *)buffer);
    }
    size_t count = length - taken < size ? length - taken : size;
    memcpy(buffer, line + taken, count);
    taken += count;
    return count;
}
