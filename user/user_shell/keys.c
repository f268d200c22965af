/* Turns bytes into keys. It reads one byte at a time and never past the end of a line, so that the program on that
   line gets the rest of a script as its input. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "shell.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum { NONE = -2, ESCAPE = 0x1b, DELETE = 0x7f, BAD_SCRIPT = 2 };

static int pushed_back = NONE;
static bool after_return; /* so an LF now is the second half of the same Enter */
static bool script_has_crlf;

/* UTF-16 shows in the first two bytes: they are its byte-order mark, or one of them is zero. */
static void refuse_utf16(unsigned char byte) {
    static int checked;
    if (checked == 2) {
        return;
    }
    checked++;
    if ((byte == 0 || byte == 0xfe || byte == 0xff) && !isatty(STDIN_FILENO)) {
        fputs("\nShell: this script is UTF-16; save it as UTF-8\n", stderr);
        exit(BAD_SCRIPT);
    }
}

static int next_byte(void) {
    int pushed = pushed_back;
    pushed_back = NONE;
    if (pushed != NONE) {
        return pushed;
    }
    unsigned char byte;
    if (read(STDIN_FILENO, &byte, 1) != 1) {
        return KEY_END_OF_INPUT;
    }
    refuse_utf16(byte);
    return byte;
}

/* After an ESC: "[A" and "OA" are the up arrow, "[3~" is Delete, and so on. */
static int read_escape_sequence(void) {
    int byte = next_byte();
    if (byte != '[' && byte != 'O') {
        pushed_back = byte;
        return KEY_UNKNOWN;
    }
    unsigned number = 0;
    for (bool is_first = true; (byte = next_byte()) >= ' ' && byte < '@';) {
        is_first &= isdigit(byte);
        number = is_first ? number * 10 + (byte - '0') : number;
    }
    switch (byte) {
    case 'A': return CTRL('P');
    case 'B': return CTRL('N');
    case 'C': return CTRL('F');
    case 'D': return CTRL('B');
    case 'H': return CTRL('A');
    case 'F': return CTRL('E');
    case '~':
        return number == 1 || number == 7 ? CTRL('A')
            : number == 4 || number == 8  ? CTRL('E')
            : number == 3                 ? KEY_DELETE
                                          : KEY_UNKNOWN;
    }
    if (byte < ' ') {
        pushed_back = byte;
    }
    return KEY_UNKNOWN;
}

/* A byte that is not UTF-8 stands for itself. */
static int read_character(int first, char character[5]) {
    int expected = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 1;
    int length = 0;
    character[length++] = first;
    while (length < expected) {
        int byte = next_byte();
        if ((byte & 0xc0) != 0x80) {
            pushed_back = byte;
            break;
        }
        character[length++] = byte;
    }
    character[length] = '\0';
    return strcmp(character, BYTE_ORDER_MARK) == 0 ? KEY_UNKNOWN : KEY_TEXT;
}

int read_key(char character[5]) {
    int byte = next_byte();
    if (after_return && byte == '\n') {
        script_has_crlf = true;
        byte = next_byte();
    }
    after_return = byte == '\r';
    /* Looking for an LF after a CR could wait for ever, unless this script is known to have them. */
    if (after_return && script_has_crlf && !isatty(STDIN_FILENO)) {
        after_return = false;
        int following = next_byte();
        pushed_back = following == '\n' ? NONE : following;
    }
    switch (byte) {
    case '\r': return KEY_ENTER;
    case DELETE: return CTRL('H');
    case ESCAPE: return read_escape_sequence();
    default: return byte < ' ' ? byte : read_character(byte, character);
    }
}
