/* Formatted input and output, as in standard C.
   Output has no buffer: each call is one write, so threads never tear each other's lines and nothing needs flushing.
   Input takes no more bytes than it uses. At a terminal it takes a line, with echo, Backspace and Ctrl-D. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define EOF (-1)
#define BUFSIZ 512
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

#define __PRINTF(format_at, arguments_at) __attribute__((__format__(__printf__, format_at, arguments_at)))
#define __SCANF(format_at, arguments_at) __attribute__((__format__(__scanf__, format_at, arguments_at)))

typedef struct __file FILE;
extern FILE *const stdin, *const stdout, *const stderr;

/* Conversions: d i u o x X c s p f e g (also F E G) and %, with flags, width, precision and hh h l ll j z t. */
int printf(const char *restrict format, ...) __PRINTF(1, 2);
int fprintf(FILE *restrict file, const char *restrict format, ...) __PRINTF(2, 3);
int sprintf(char *restrict buffer, const char *restrict format, ...) __PRINTF(2, 3);
int snprintf(char *restrict buffer, size_t size, const char *restrict format, ...) __PRINTF(3, 4);
int vprintf(const char *restrict format, va_list arguments);
int vfprintf(FILE *restrict file, const char *restrict format, va_list arguments);
int vsnprintf(char *restrict buffer, size_t size, const char *restrict format, va_list arguments);

int putchar(int c);
int putc(int c, FILE *file);
int fputc(int c, FILE *file);
int puts(const char *text);
int fputs(const char *restrict text, FILE *restrict file);
size_t fwrite(const void *restrict items, size_t size, size_t count, FILE *restrict file);
void perror(const char *what);

/* Conversions: d i u o x c s f e g [...] n and %, with *, width and hh h l ll j z t. */
int scanf(const char *restrict format, ...) __SCANF(1, 2);
int fscanf(FILE *restrict file, const char *restrict format, ...) __SCANF(2, 3);
int sscanf(const char *restrict text, const char *restrict format, ...) __SCANF(2, 3);

int getchar(void);
int getc(FILE *file);
int fgetc(FILE *file);
int ungetc(int c, FILE *file);
char *fgets(char *restrict buffer, int size, FILE *restrict file);
size_t fread(void *restrict items, size_t size, size_t count, FILE *restrict file);

/* Modes: r, w and a, each with an optional + and b. */
FILE *fopen(const char *restrict path, const char *restrict mode);
int fclose(FILE *file);
int fileno(FILE *file);
int feof(FILE *file);
int ferror(FILE *file);
void clearerr(FILE *file);
int remove(const char *path);

/* With no buffer, these have nothing to do. */
int fflush(FILE *file);
void setbuf(FILE *restrict file, char *restrict buffer);
int setvbuf(FILE *restrict file, char *restrict buffer, int mode, size_t size);
