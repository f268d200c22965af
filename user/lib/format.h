/* What the two halves of vsnprintf share: format.c reads the format, and format_float.c prints doubles. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Counts every character, and stores those that fit. */
struct output {
    char *buffer;
    size_t capacity;
    size_t length;
};

/* One conversion, such as %-8.3f. */
struct conversion {
    bool left, zeros, alternate;
    const char *plus; /* what stands before a number that is not negative */
    int width;
    int precision; /* negative if none was given */
    char letter;
};

static inline void put(struct output *out, char c) {
    if (out->length < out->capacity) {
        out->buffer[out->length] = c;
    }
    out->length++;
}

/* A field is its padding, a prefix such as "-" or "0x", and a body of `length` characters, which the caller puts
   between these two calls. The first returns what the second needs. */
long __begin_field(struct output *out, const struct conversion *how, const char *prefix, size_t length);
void __end_field(struct output *out, long padding);

void __format_double(struct output *out, struct conversion *how, double value);
