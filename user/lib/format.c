/* vsnprintf, on which the whole printf family stands. */
#include "format.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

static void repeat(struct output *out, char c, long count) {
    while (count-- > 0) {
        put(out, c);
    }
}

long __begin_field(struct output *out, const struct conversion *how, const char *prefix, size_t length) {
    long padding = how->width - (long)(strlen(prefix) + length);
    if (!how->left && !how->zeros) {
        repeat(out, ' ', padding);
    }
    while (*prefix) {
        put(out, *prefix++);
    }
    if (!how->left && how->zeros) {
        repeat(out, '0', padding);
    }
    return how->left ? padding : 0;
}

void __end_field(struct output *out, long padding) {
    repeat(out, ' ', padding);
}

static void format_text(struct output *out, const struct conversion *how, const char *text, size_t length) {
    long padding = __begin_field(out, how, "", length);
    for (size_t i = 0; i < length; i++) {
        put(out, text[i]);
    }
    __end_field(out, padding);
}

static void format_integer(struct output *out, struct conversion *how, const char *prefix, uint64_t value, int base) {
    const char *alphabet = how->letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
    char digits[22]; /* enough for 64 bits in octal */
    int count = 0;
    for (; value != 0; value /= base) {
        digits[count++] = alphabet[value % base];
    }
    int length = how->precision < 0 ? 1 : how->precision;
    if (length <= count) {
        length = count + (base == 8 && how->alternate);
    }
    how->zeros &= how->precision < 0;
    long padding = __begin_field(out, how, prefix, length);
    repeat(out, '0', length - count);
    while (count > 0) {
        put(out, digits[--count]);
    }
    __end_field(out, padding);
}

static int read_number(const char **format, va_list *arguments) {
    if (**format == '*') {
        ++*format;
        return va_arg(*arguments, int);
    }
    unsigned number = 0;
    while (isdigit(**format)) {
        number = number * 10 + (*(*format)++ - '0');
    }
    return number;
}

/* Reads the flags, the width and the precision, and returns what follows them. */
static const char *read_layout(const char *format, struct conversion *how, va_list *arguments) {
    for (; *format && strchr("-0#+ ", *format); format++) {
        how->left |= *format == '-';
        how->zeros |= *format == '0';
        how->alternate |= *format == '#';
        if (*format == '+' || (*format == ' ' && *how->plus == '\0')) {
            how->plus = *format == '+' ? "+" : " ";
        }
    }
    how->width = read_number(&format, arguments);
    if (how->width < 0) {
        how->left = true;
        how->width = -how->width;
    }
    if (*format == '.') {
        format++;
        how->precision = read_number(&format, arguments);
    }
    return format;
}

/* Takes an integer argument and moves its `bits` bits to the top, so that a shift back extends it either way. */
static uint64_t take_integer(va_list *arguments, int bits) {
    return bits == 64 ? va_arg(*arguments, uint64_t) : (uint64_t)va_arg(*arguments, unsigned) << (64 - bits);
}

/* Returns false if the letter means nothing. */
static bool convert(struct output *out, struct conversion *how, int bits, va_list *arguments) {
    switch (how->letter) {
    case 'd':
    case 'i': {
        int64_t value = (int64_t)take_integer(arguments, bits) >> (64 - bits);
        format_integer(out, how, value < 0 ? "-" : how->plus, value < 0 ? -(uint64_t)value : (uint64_t)value, 10);
        return true;
    }
    case 'u':
    case 'o':
        format_integer(out, how, "", take_integer(arguments, bits) >> (64 - bits), how->letter == 'u' ? 10 : 8);
        return true;
    case 'x':
    case 'X': {
        uint64_t value = take_integer(arguments, bits) >> (64 - bits);
        const char *prefix = how->letter == 'x' ? "0x" : "0X";
        format_integer(out, how, how->alternate && value != 0 ? prefix : "", value, 16);
        return true;
    }
    case 'p':
        format_integer(out, how, "0x", (uintptr_t)va_arg(*arguments, void *), 16);
        return true;
    case 'c':
        format_text(out, how, &(char){va_arg(*arguments, int)}, 1);
        return true;
    case 's': {
        const char *text = va_arg(*arguments, const char *);
        text = text ? text : "(null)";
        format_text(out, how, text, __strnlen(text, how->precision < 0 ? SIZE_MAX : (size_t)how->precision));
        return true;
    }
    case 'f':
    case 'F':
    case 'e':
    case 'E':
    case 'g':
    case 'G':
        __format_double(out, how, va_arg(*arguments, double));
        return true;
    case '%':
        put(out, '%');
        return true;
    default:
        return false;
    }
}

int vsnprintf(char *restrict buffer, size_t size, const char *restrict format, va_list original) {
    struct output out = {buffer, size ? size - 1 : 0, 0};
    va_list arguments;
    va_copy(arguments, original);
    while (*format) {
        if (*format == '%') {
            struct conversion how = {.plus = "", .precision = -1};
            const char *next = read_layout(format + 1, &how, &arguments);
            int bits = 32;
            for (; *next && strchr("hljzt", *next); next++) {
                bits = *next != 'h' ? 64 : bits == 16 ? 8 : 16;
            }
            how.letter = *next;
            if (convert(&out, &how, bits, &arguments)) {
                format = next + 1;
                continue;
            }
        }
        put(&out, *format++);
    }
    va_end(arguments);
    if (size > 0) {
        buffer[out.length < out.capacity ? out.length : out.capacity] = '\0';
    }
    return out.length;
}

int snprintf(char *restrict buffer, size_t size, const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

int sprintf(char *restrict buffer, const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(buffer, SIZE_MAX, format, arguments);
    va_end(arguments);
    return length;
}
