/* <string.h>. Nothing here touches a byte outside what it was given, so neighbouring data never seems to race. */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

typedef uint64_t __attribute__((may_alias)) word;

static int is_aligned(const void *address) {
    return (uintptr_t)address % sizeof(word) == 0;
}

void *memset(void *to, int byte, size_t size) {
    unsigned char *next = to;
    word pattern = (unsigned char)byte * 0x0101010101010101;
    for (; is_aligned(next) && size >= sizeof(word); size -= sizeof(word), next += sizeof(word)) {
        *(word *)next = pattern;
    }
    while (size--) {
        *next++ = byte;
    }
    return to;
}

void *memmove(void *to, const void *from, size_t size) {
    unsigned char *target = to;
    const unsigned char *source = from;
    if (target > source && target < source + size) {
        while (size--) {
            target[size] = source[size];
        }
        return to;
    }
    if (is_aligned(target) && is_aligned(source)) {
        for (; size >= sizeof(word); size -= sizeof(word), target += sizeof(word), source += sizeof(word)) {
            *(word *)target = *(const word *)source;
        }
    }
    while (size--) {
        *target++ = *source++;
    }
    return to;
}

void *memcpy(void *restrict to, const void *restrict from, size_t size) {
    return memmove(to, from, size);
}

int memcmp(const void *left, const void *right, size_t size) {
    for (const unsigned char *a = left, *b = right; size > 0; a++, b++, size--) {
        if (*a != *b) {
            return *a - *b;
        }
    }
    return 0;
}

void *memchr(const void *bytes, int byte, size_t size) {
    for (const unsigned char *next = bytes; size > 0; next++, size--) {
        if (*next == (unsigned char)byte) {
            return (void *)next;
        }
    }
    return NULL;
}

size_t __strnlen(const char *text, size_t limit) {
    size_t length = 0;
    while (length < limit && text[length]) {
        length++;
    }
    return length;
}

size_t strnlen(const char *text, size_t limit) {
    return __strnlen(text, limit);
}

size_t strlen(const char *text) {
    return __strnlen(text, SIZE_MAX);
}

int strncmp(const char *left, const char *right, size_t limit) {
    for (; limit > 0; left++, right++, limit--) {
        if (*left != *right || *left == '\0') {
            return (unsigned char)*left - (unsigned char)*right;
        }
    }
    return 0;
}

int strcmp(const char *left, const char *right) {
    return strncmp(left, right, SIZE_MAX);
}

static char *copy_text(char *restrict to, const char *restrict from) {
    while ((*to = *from++)) {
        to++;
    }
    return to;
}

char *stpcpy(char *restrict to, const char *restrict from) {
    return copy_text(to, from);
}

char *strcpy(char *restrict to, const char *restrict from) {
    copy_text(to, from);
    return to;
}

char *strncpy(char *restrict to, const char *restrict from, size_t size) {
    size_t length = __strnlen(from, size);
    memset(to + length, 0, size - length);
    return memcpy(to, from, length);
}

char *strncat(char *restrict to, const char *restrict from, size_t limit) {
    char *end = to + strlen(to);
    size_t length = __strnlen(from, limit);
    memcpy(end, from, length);
    end[length] = '\0';
    return to;
}

char *strcat(char *restrict to, const char *restrict from) {
    return strncat(to, from, SIZE_MAX);
}

char *strdup(const char *text) {
    char *copy = malloc(strlen(text) + 1);
    return copy ? strcpy(copy, text) : NULL;
}

char *strchr(const char *text, int c) {
    for (; *text != (char)c; text++) {
        if (*text == '\0') {
            return NULL;
        }
    }
    return (char *)text;
}

char *strrchr(const char *text, int c) {
    const char *last = NULL;
    do {
        if (*text == (char)c) {
            last = text;
        }
    } while (*text++);
    return (char *)last;
}

char *strstr(const char *text, const char *part) {
    size_t length = strlen(part);
    for (; strncmp(text, part, length) != 0; text++) {
        if (*text == '\0') {
            return NULL;
        }
    }
    return (char *)text;
}

size_t strspn(const char *text, const char *accepted) {
    size_t length = 0;
    while (text[length] && strchr(accepted, text[length])) {
        length++;
    }
    return length;
}

size_t strcspn(const char *text, const char *rejected) {
    size_t length = 0;
    while (text[length] && !strchr(rejected, text[length])) {
        length++;
    }
    return length;
}

static char *next_token(char *restrict text, const char *restrict separators, char **restrict rest) {
    char *token = text ? text : *rest;
    token += strspn(token, separators);
    *rest = token + strcspn(token, separators);
    if (**rest) {
        *(*rest)++ = '\0';
    }
    return *token ? token : NULL;
}

char *strtok_r(char *restrict text, const char *restrict separators, char **restrict rest) {
    return next_token(text, separators, rest);
}

char *strtok(char *restrict text, const char *restrict separators) {
    static char *rest = "";
    return next_token(text, separators, &rest);
}

char *strerror(int number) {
    switch (number) {
    case 0: return "No reason given";
    case EPERM: return "Operation not permitted";
    case ESRCH: return "No such thread";
    case EAGAIN: return "Resource temporarily unavailable";
    case ENOMEM: return "Out of memory";
    case EBUSY: return "Resource busy";
    case EINVAL: return "Invalid argument";
    case ERANGE: return "Result out of range";
    case EDEADLK: return "Deadlock avoided";
    default: return "Unknown error";
    }
}
