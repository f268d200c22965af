/* How UTF-8 text stands on a terminal, for the two line editors: the library's and the shell's. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

static inline bool continues_character(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* Combining marks take no column; Chinese, Japanese, Korean and emoji take two. */
static inline int columns_of(unsigned code) {
    static const struct {
        unsigned first, last;
        int columns;
    } ranges[] = {
        {0x0300, 0x036f, 0}, {0x1100, 0x115f, 2}, {0x200b, 0x200f, 0},   {0x2e80, 0xa4cf, 2},
        {0xac00, 0xd7a3, 2}, {0xf900, 0xfaff, 2}, {0xfe00, 0xfe0f, 0},   {0xfe30, 0xfe6f, 2},
        {0xff00, 0xff60, 2}, {0xffe0, 0xffe6, 2}, {0x1f300, 0x1faff, 2}, {0x20000, 0x3fffd, 2},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (code >= ranges[i].first && code <= ranges[i].last) {
            return ranges[i].columns;
        }
    }
    return 1;
}

/* The width of the bytes of `text` from `from` up to `to`. */
static inline int columns_between(const char *text, size_t from, size_t to) {
    int columns = 0;
    while (from < to) {
        size_t end = from + 1;
        while (end < to && continues_character(text[end])) {
            end++;
        }
        unsigned code = text[from] & (0x7f >> (end - from) % 8);
        while (++from < end) {
            code = code << 6 | (text[from] & 0x3f);
        }
        columns += columns_of(code);
    }
    return columns;
}

/* Where the character that ends at `end` starts, taken together with its combining marks. */
static inline size_t character_before(const char *text, size_t end) {
    size_t start = end;
    while (start > 0 && (continues_character(text[--start]) || columns_between(text, start, end) == 0)) {
    }
    return start;
}
