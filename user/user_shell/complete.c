/* Tab completion, from the names on the disk and the built-in commands. */
#include <dakota.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "shell.h"

#define SEPARATORS " \t|&;<>"

enum { SCREEN_COLUMNS = 80 };

/* The word being completed, without its quotes and backslashes. */
struct word {
    char text[NAME_MAX + 1];
    size_t length; /* beyond NAME_MAX, no name can match */
    char quote; /* the one still open, or 0 */
    bool is_command;
};

static struct word word_before(const char *line, size_t cursor) {
    struct word word = {.is_command = true};
    for (size_t i = 0; i < cursor; i++) {
        char c = line[i];
        if (!word.quote && strchr(SEPARATORS, c)) {
            bool is_blank = c == ' ' || c == '\t';
            word = (struct word){.is_command = is_blank ? word.is_command && word.length == 0 : c != '<' && c != '>'};
        } else if (word.quote ? c == word.quote : c == '"' || c == '\'') {
            word.quote ^= c;
        } else {
            i += c == '\\' && word.quote != '\'' && i + 1 < cursor;
            if (word.length++ < NAME_MAX) {
                word.text[word.length - 1] = line[i];
            }
        }
    }
    return word;
}

/* Copies the next name that starts with the word. *position starts at 0. */
static bool next_match(const struct word *word, long *position, char name[NAME_MAX + 1]) {
    for (;;) {
        long index = (*position)++;
        struct file_info file;
        if (index < BUILTINS) {
            strcpy(name, word->is_command ? builtins[index] : "");
        } else if (file_info(index - BUILTINS, &file) == 1) {
            strcpy(name, file.name);
        } else {
            return false;
        }
        if (name[0] && word->length <= NAME_MAX && strncmp(name, word->text, word->length) == 0) {
            return true;
        }
    }
}

static void list_matches(const struct word *word, int width) {
    char name[NAME_MAX + 1];
    long position = 0;
    for (int shown = 0; next_match(word, &position, name); shown++) {
        printf("%s%-*s", shown % ((SCREEN_COLUMNS - 1) / width) == 0 ? "\n" : "", width, name);
    }
    putchar('\n');
}

/* Spells `rest` so that the parser reads it back, and closes the word if it is whole. */
static const char *spell(const char *rest, char quote, bool is_whole) {
    static char spelling[4 * NAME_MAX + 3];
    char *out = spelling;
    for (; *rest; rest++) {
        if (quote == '\'' && *rest == quote) {
            out = stpcpy(out, "'\\'");
        } else if (quote != '\'' && strchr(quote ? "\"\\" : SEPARATORS "\"'\\#", *rest)) {
            *out++ = '\\';
        }
        *out++ = *rest;
    }
    if (is_whole && quote) {
        *out++ = quote;
    }
    strcpy(out, is_whole ? " " : "");
    return spelling;
}

const char *complete(const char *line, size_t cursor) {
    struct word word = word_before(line, cursor);
    char name[NAME_MAX + 1], common[NAME_MAX + 1];
    size_t longest = 0;
    int matches = 0;
    for (long position = 0; next_match(&word, &position, name); matches++) {
        if (matches == 0) {
            strcpy(common, name);
        }
        size_t shared = 0;
        while (common[shared] && common[shared] == name[shared]) {
            shared++;
        }
        while (shared > word.length && (common[shared] & 0xc0) == 0x80) {
            shared--; /* never stop inside a character */
        }
        common[shared] = '\0';
        longest = strlen(name) > longest ? strlen(name) : longest;
    }
    if (matches > 1 && common[word.length] == '\0') {
        list_matches(&word, longest + 2);
        return NULL;
    }
    return matches == 0 ? "" : spell(common + word.length, word.quote, matches == 1);
}
