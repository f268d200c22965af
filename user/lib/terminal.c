/* read_input. The kernel's console is raw, so the echo and the line editing that programs expect happen here. */
#include <dakota.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "columns.h"
#include "internal.h"

enum { CTRL_D = 4, DELETE = 0x7f, MAX_LINE = 256 };

static char line[MAX_LINE];
static size_t length, taken;

/* Whether a person is typing can be known only once a byte has come. */
static bool is_script;

static bool is_control(char key) {
    return key < ' ' && key != '\n' && key != '\t';
}

/* Only what has a known width can be erased again, so a tab shows as one space, and Escape as ^[. */
static void echo(char key) {
    if (is_control(key)) {
        fputc('^', stderr);
        key += '@';
    }
    fputc(key == '\t' ? ' ' : key, stderr);
}

static void erase(void) {
    size_t start = character_before(line, length);
    if (start == length || continues_character(line[start])) {
        return; /* The program has already been given what came before. */
    }
    for (int columns = columns_between(line, start, length) + is_control(line[start]); columns > 0; columns--) {
        fputs("\b \b", stderr);
    }
    length = start;
}

static long read_raw(void *buffer, size_t size) {
    return syscall(SYS_READ, STDIN_FILENO, (long)buffer, size);
}

/* Fills `line` with what is typed, starting with `key`. It stays empty after a Ctrl-D that comes first.
   The echo goes to stderr, which is still the console when the output is redirected. */
static void type_line(char key) {
    length = taken = 0;
    while (key != CTRL_D) {
        if (key != DELETE && key != '\b') {
            key = key == '\r' ? '\n' : key;
            line[length++] = key;
            echo(key);
            if (key == '\n' || length == MAX_LINE) {
                return;
            }
        } else {
            erase();
        }
        if (read_raw(&key, 1) != 1) {
            return;
        }
    }
}

long __read_input(void *buffer, size_t size) {
    if (is_script || size == 0) {
        return read_raw(buffer, size);
    }
    if (taken == length) {
        long count = read_raw(buffer, 1);
        is_script = count == 1 && syscall(SYS_ISATTY, STDIN_FILENO, 0, 0) != 1;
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

long read_input(void *buffer, unsigned long size) {
    return __read_input(buffer, size);
}
