/* The latest lines, in a ring. Blank lines and repeats of the line before are left out. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "shell.h"

static char *ring[MAX_HISTORY];
static long total;

const char *recall_line(int age) {
    return age >= 1 && age <= MAX_HISTORY && age <= total ? ring[(total - age) % MAX_HISTORY] : NULL;
}

void remember_line(const char *line) {
    if (line[strspn(line, " \t")] == '\0' || (total > 0 && strcmp(line, recall_line(1)) == 0)) {
        return;
    }
    char *copy = strdup(line);
    if (copy) {
        free(ring[total % MAX_HISTORY]);
        ring[total++ % MAX_HISTORY] = copy;
    }
}

void print_history(void) {
    for (int age = MAX_HISTORY; age >= 1; age--) {
        if (recall_line(age)) {
            printf("%5ld  %s\n", total - age + 1, recall_line(age));
        }
    }
}
