/* The frame of the library's tests. `PROGRAM` runs every case, each in a child of its own, and `PROGRAM NAME` one. */
#pragma once

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct test_case {
    const char *name;
    void (*run)(void);
};

#define CASE(function) {#function, function}

#define MAIN(...) \
    int main(int argc, char **argv) { \
        static const struct test_case cases[] = {__VA_ARGS__}; \
        return run_cases(cases, sizeof cases / sizeof *cases, argc > 1 ? argv[1] : NULL); \
    }

static int in_child(void (*body)(void)) {
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
        body();
        exit(0);
    }
    int exit_code;
    assert(waitpid(child, &exit_code, 0) == child);
    return exit_code;
}

static int run_cases(const struct test_case *cases, size_t count, const char *only) {
    int passed = 0;
    for (size_t i = 0; i < count; i++) {
        if (only == NULL || strcmp(only, cases[i].name) == 0) {
            if (in_child(cases[i].run) != 0) {
                printf("FAILED %s\n", cases[i].name);
                return 1;
            }
            passed++;
        }
    }
    printf("%d passed\n", passed);
    return passed == 0;
}
