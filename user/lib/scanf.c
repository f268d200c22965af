/* The scanf family. A number's characters are gathered first, and then converted by strtoul or strtod. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "file.h"

enum { MAX_NUMBER = 80 };

struct source {
    FILE *file; /* NULL for sscanf */
    const char *text;
    long consumed;
    long width; /* how many more characters the current conversion may take */
    bool ended;
    char number[MAX_NUMBER + 1];
    int length;
};

static int peek(struct source *in) {
    int c = in->width == 0 ? EOF : in->file ? __push_back(__next_byte(in->file), in->file) : *in->text;
    if (in->width > 0 && (c == EOF || (c == '\0' && !in->file))) {
        in->ended = true;
        return EOF;
    }
    return c;
}

static int take(struct source *in) {
    in->consumed++;
    in->width--;
    return in->file ? __next_byte(in->file) : *in->text++;
}

static void skip_space(struct source *in) {
    while (isspace(peek(in))) {
        take(in);
    }
}

/* Adds the next character to the number if, in lower case, it is among the first `count` of `choices`. */
static bool accept(struct source *in, const char *choices, int count) {
    if (in->length == MAX_NUMBER || !memchr(choices, tolower(peek(in)), count)) {
        return false;
    }
    in->number[in->length++] = take(in);
    in->number[in->length] = '\0';
    return true;
}

static bool accept_digits(struct source *in, int base) {
    bool any = false;
    while (accept(in, "0123456789abcdef", base)) {
        any = true;
    }
    return any;
}

/* Stores the low `size` bytes, which come first on RISC-V. A suppressed conversion has no target. */
static void store(void *target, const void *value, size_t size) {
    if (target) {
        memcpy(target, value, size);
    }
}

static bool scan_integer(struct source *in, int base, void *target, size_t size) {
    accept(in, "+-", 2);
    bool has_digits = accept(in, "0", 1);
    if (has_digits && (base == 0 || base == 16) && accept(in, "x", 1)) {
        base = 16;
    } else if (base == 0) {
        base = has_digits ? 8 : 10;
    }
    if (!(accept_digits(in, base) || has_digits)) {
        return false;
    }
    store(target, &(unsigned long){strtoul(in->number, NULL, base)}, size);
    return true;
}

static bool scan_float(struct source *in, void *target, size_t size) {
    accept(in, "+-", 2);
    bool has_digits = accept_digits(in, 10);
    if (!((accept(in, ".", 1) && accept_digits(in, 10)) || has_digits)) {
        return false;
    }
    if (accept(in, "e", 1)) {
        accept(in, "+-", 2);
        accept_digits(in, 10);
    }
    double value = strtod(in->number, NULL);
    store(target, size == sizeof value ? (void *)&value : &(float){value}, size);
    return true;
}

/* `set` is what stands between the brackets of %[...], up to `end`. */
static bool is_in_set(const char *set, const char *end, int c) {
    bool negated = *set == '^';
    for (set += negated; set < end; set++) {
        char first = *set;
        if (set + 2 < end && set[1] == '-') {
            set += 2;
        }
        if (c >= first && c <= *set) {
            return !negated;
        }
    }
    return negated;
}

/* %c, %s and %[...]. Leaves *format on the conversion's last character. */
static bool scan_text(struct source *in, const char **format, char *target) {
    char letter = **format;
    const char *set = *format + 1;
    if (letter == '[') {
        const char *first = set + (*set == '^');
        const char *end = *first ? strchr(first + 1, ']') : NULL;
        if (end == NULL) {
            return false;
        }
        *format = end;
    }
    size_t length = 0;
    for (int c; (c = peek(in)) != EOF; length++) {
        if ((letter == 's' && isspace(c)) || (letter == '[' && !is_in_set(set, *format, c))) {
            break;
        }
        store(target ? target + length : NULL, &(char){take(in)}, 1);
    }
    if (target && letter != 'c' && length > 0) {
        target[length] = '\0';
    }
    return length > 0;
}

/* Does the conversion that follows a %, and leaves *format on its last character. */
static bool convert(struct source *in, const char **format, va_list *arguments, int *assigned) {
    bool suppressed = **format == '*';
    *format += suppressed;
    long width = 0;
    for (; isdigit(**format); ++*format) {
        width = width * 10 + (**format - '0');
    }
    size_t size = sizeof(int);
    for (; **format && strchr("hljzt", **format); ++*format) {
        size = **format == 'h' ? (size + 1) / 2 : sizeof(long);
    }
    char letter = tolower(**format);
    void *target = suppressed || letter == '\0' ? NULL : va_arg(*arguments, void *);
    if (letter == 'n') {
        store(target, &in->consumed, size);
        return true;
    }
    if (letter != 'c' && letter != '[') {
        skip_space(in);
    }
    in->width = width > 0 ? width : letter == 'c' ? 1 : LONG_MAX;
    in->length = 0;

    bool matched = false;
    switch (letter) {
    case 'd':
    case 'u': matched = scan_integer(in, 10, target, size); break;
    case 'i': matched = scan_integer(in, 0, target, size); break;
    case 'o': matched = scan_integer(in, 8, target, size); break;
    case 'x': matched = scan_integer(in, 16, target, size); break;
    case 'e':
    case 'f':
    case 'g': matched = scan_float(in, target, size); break;
    case 'c':
    case 's':
    case '[': matched = scan_text(in, format, target); break;
    }
    *assigned += matched && !suppressed;
    return matched;
}

static int scan(FILE *file, const char *text, const char *format, va_list *arguments) {
    struct source in = {.file = file, .text = text};
    int assigned = 0;
    bool matched = true;
    if (file) {
        lock_file(file);
    }
    for (; matched && *format; format++) {
        in.width = LONG_MAX;
        if (isspace(*format)) {
            skip_space(&in);
        } else if (*format == '%' && *++format != '%') {
            matched = convert(&in, &format, arguments, &assigned);
        } else if ((matched = peek(&in) == *format)) {
            take(&in);
        }
    }
    if (file) {
        unlock_file(file);
    }
    return !matched && in.ended && assigned == 0 ? EOF : assigned;
}

int scanf(const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int assigned = scan(stdin, NULL, format, &arguments);
    va_end(arguments);
    return assigned;
}

int fscanf(FILE *restrict file, const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int assigned = scan(file, NULL, format, &arguments);
    va_end(arguments);
    return assigned;
}

int sscanf(const char *restrict text, const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int assigned = scan(NULL, text, format, &arguments);
    va_end(arguments);
    return assigned;
}
