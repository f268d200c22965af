/* The writing half of <stdio.h>. Each call makes exactly one write. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "file.h"

/* Text up to this size is put together on the stack, which has only 8 KiB. Longer text goes through the heap. */
enum { SMALL_TEXT = 256 };

static FILE output = {.fd = 1, .pushed_back = EOF};
static FILE errors = {.fd = 2, .pushed_back = EOF};
FILE *const stdout = &output;
FILE *const stderr = &errors;

/* Returns how many bytes were written. */
static size_t write_to(FILE *file, const void *bytes, size_t size) {
    long written = size == 0 ? 0 : syscall(SYS_WRITE, file->fd, (long)bytes, size);
    if (written != (long)size) {
        file->failed = true;
    }
    return written < 0 ? 0 : written;
}

size_t fwrite(const void *restrict items, size_t size, size_t count, FILE *restrict file) {
    return size == 0 ? 0 : write_to(file, items, size * count) / size;
}

int fputc(int c, FILE *file) {
    unsigned char byte = c;
    return write_to(file, &byte, 1) == 1 ? byte : EOF;
}

int putc(int c, FILE *file) {
    return fputc(c, file);
}

int putchar(int c) {
    return fputc(c, stdout);
}

int fputs(const char *restrict text, FILE *restrict file) {
    size_t length = strlen(text);
    return write_to(file, text, length) == length ? 0 : EOF;
}

int puts(const char *text) {
    char small[SMALL_TEXT];
    size_t length = strlen(text) + 1;
    char *line = length <= sizeof small ? small : malloc(length);
    if (line == NULL) {
        return EOF;
    }
    memcpy(line, text, length);
    line[length - 1] = '\n';
    bool complete = write_to(stdout, line, length) == length;
    if (line != small) {
        free(line);
    }
    return complete ? 0 : EOF;
}

int vfprintf(FILE *restrict file, const char *restrict format, va_list arguments) {
    char small[SMALL_TEXT];
    char *text = small;
    /* vsnprintf works on a copy of the arguments, so they can be formatted twice. */
    size_t length = vsnprintf(small, sizeof small, format, arguments);
    if (length >= sizeof small) {
        text = malloc(length + 1);
        if (text == NULL) {
            return EOF;
        }
        vsnprintf(text, length + 1, format, arguments);
    }
    bool complete = write_to(file, text, length) == length;
    if (text != small) {
        free(text);
    }
    return complete ? (int)length : EOF;
}

int vprintf(const char *restrict format, va_list arguments) {
    return vfprintf(stdout, format, arguments);
}

int fprintf(FILE *restrict file, const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vfprintf(file, format, arguments);
    va_end(arguments);
    return length;
}

int printf(const char *restrict format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vfprintf(stdout, format, arguments);
    va_end(arguments);
    return length;
}

void perror(const char *what) {
    bool named = what && *what;
    fprintf(stderr, "%s%s%s\n", named ? what : "", named ? ": " : "", strerror(errno));
}

int fflush(FILE *file) {
    (void)file;
    return 0;
}

void setbuf(FILE *restrict file, char *restrict buffer) {
    (void)file, (void)buffer;
}

int setvbuf(FILE *restrict file, char *restrict buffer, int mode, size_t size) {
    (void)file, (void)buffer, (void)mode, (void)size;
    return 0;
}
