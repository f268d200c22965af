/* The heap, leaving, numbers and sorting, as in standard C. */
#pragma once

#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 0x7fffffff

/* Any thread may call these. Blocks are aligned to 16 bytes, and the heap grows until the machine's memory is gone. */
void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

/* Ends the process, except in a thread made by the book's thread_create, where it ends that thread. */
_Noreturn void exit(int exit_code);
_Noreturn void abort(void);

int atoi(const char *text);
long atol(const char *text);
long long atoll(const char *text);
double atof(const char *text);
long strtol(const char *restrict text, char **restrict end, int base);
long long strtoll(const char *restrict text, char **restrict end, int base);
unsigned long strtoul(const char *restrict text, char **restrict end, int base);
unsigned long long strtoull(const char *restrict text, char **restrict end, int base);
double strtod(const char *restrict text, char **restrict end);

int abs(int value);
long labs(long value);
long long llabs(long long value);

/* One sequence for the process, from which any thread may draw. */
int rand(void);
void srand(unsigned seed);
int rand_r(unsigned *state);

void qsort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *));
void *bsearch(const void *key, const void *array, size_t count, size_t size,
              int (*compare)(const void *, const void *));
