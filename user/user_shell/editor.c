/* The line editor. The screen always shows the line, with the terminal's cursor at ours.
   It draws with backspaces and spaces alone, which every terminal understands. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../lib/columns.h"
#include "shell.h"

static char line[MAX_LINE + 1];
static size_t length, cursor; /* in bytes; the cursor is never inside a character */
static bool overflowed; /* some input did not fit, so the line must not run */

static int age; /* of the line from the history that is shown, or 0 */
static char draft[MAX_LINE + 1]; /* what was typed before going into the history */

static size_t next_character(size_t at) {
    while (at < length && continues_character(line[++at])) {
    }
    return at;
}

static size_t previous_word(size_t at) {
    while (at > 0 && line[at - 1] == ' ') {
        at--;
    }
    while (at > 0 && line[at - 1] != ' ') {
        at--;
    }
    return at;
}

static void repeat(char c, int count) {
    while (count-- > 0) {
        putchar(c);
    }
}

/* Draws from the cursor up to `to`, or backs up to it. A tab shows as one space. */
static void move_to(size_t to) {
    repeat('\b', columns_between(line, to, cursor));
    while (cursor < to) {
        size_t end = next_character(cursor);
        if (line[cursor] == '\t') {
            putchar(' ');
        } else {
            fwrite(line + cursor, 1, end - cursor, stdout);
        }
        cursor = end;
    }
    cursor = to;
}

/* Every edit is this one: `text` takes the place of the bytes from `from` to `to`, and the cursor goes after it. */
static void replace(size_t from, size_t to, const char *text) {
    size_t added = strlen(text);
    if (length - (to - from) + added > MAX_LINE) {
        overflowed = true;
        return;
    }
    move_to(from);
    int old_columns = columns_between(line, from, length);
    memmove(line + from + added, line + to, length - to + 1);
    memcpy(line + from, text, added);
    length += added - (to - from);
    overflowed &= length > 0;

    move_to(length);
    int leftover = old_columns - columns_between(line, from, length);
    repeat(' ', leftover);
    repeat('\b', leftover);
    move_to(from + added);
}

static void show_history(int wanted) {
    const char *text = wanted == 0 ? draft : recall_line(wanted);
    if (text) {
        if (age == 0) {
            strcpy(draft, line);
        }
        age = wanted;
        overflowed = false;
        replace(0, length, text);
    }
}

static void draw_again(void) {
    size_t at = cursor;
    fputs(PROMPT, stdout);
    cursor = 0;
    move_to(length);
    move_to(at);
}

static void start_line(void) {
    line[0] = '\0';
    length = cursor = age = 0;
    overflowed = false;
    draw_again();
}

static void press_tab(void) {
    const char *addition = isatty(STDIN_FILENO) ? complete(line, cursor) : "\t";
    if (addition) {
        replace(cursor, cursor, addition);
    } else {
        draw_again();
    }
}

static void press_ctrl_z(void) {
    if (isatty(STDIN_FILENO)) {
        size_t at = cursor;
        move_to(length);
        puts("\nShell: Ctrl-Z suspends nothing here. Ctrl-C stops a program, and & runs one in the background.");
        cursor = at;
        draw_again();
    }
}

static void edit(int key, const char *character) {
    switch (key) {
    case KEY_TEXT: replace(cursor, cursor, character); break;
    case '\t': press_tab(); break;
    case CTRL('A'): move_to(0); break;
    case CTRL('E'): move_to(length); break;
    case CTRL('B'): move_to(character_before(line, cursor)); break;
    case CTRL('F'): move_to(next_character(cursor)); break;
    case CTRL('H'): replace(character_before(line, cursor), cursor, ""); break;
    case CTRL('D'):
    case KEY_DELETE: replace(cursor, next_character(cursor), ""); break;
    case CTRL('W'): replace(previous_word(cursor), cursor, ""); break;
    case CTRL('U'): replace(0, cursor, ""); break;
    case CTRL('K'): replace(cursor, length, ""); break;
    case CTRL('P'): show_history(age + 1); break;
    case CTRL('N'): show_history(age - 1); break;
    case CTRL('Z'): press_ctrl_z(); break;
    case CTRL('L'):
        fputs(CLEAR_SCREEN, stdout);
        draw_again();
        break;
    case CTRL('C'):
        move_to(length);
        puts("^C");
        start_line();
        break;
    }
}

const char *read_line(void) {
    start_line();
    for (;;) {
        char character[5];
        int key = read_key(character);
        if (length == 0 && (key == KEY_END_OF_INPUT || key == CTRL('D'))) {
            putchar('\n');
            return NULL;
        }
        if (key == KEY_END_OF_INPUT || key == KEY_ENTER) {
            break;
        }
        edit(key, character);
    }
    move_to(length);
    putchar('\n');
    if (overflowed) {
        fprintf(stderr, "Shell: a line has at most %d bytes, so this one was not run\n", MAX_LINE);
        return "";
    }
    return line;
}
