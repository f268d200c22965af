/* The runner that usertests and usertests_simple share. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <user_lib.h>

/* In place of an exit code: the program has a race on purpose, so 0 and an abort are both right. */
#define RACY INT_MIN

struct test {
    int exit_code;
    char *argv[5];
};

static bool passes(const struct test *test) {
    enum { CANNOT_RUN = 127, GREEN = 32, RED = 31 };
    const char *name = test->argv[0];
    printf("usertests: starts %s\n", name);
    pid_t child = fork();
    if (child == 0) {
        exec(name, test->argv);
        fprintf(stderr, "usertests: %s is missing, or is not a program\n", name);
        exit(CANNOT_RUN);
    }
    int exit_code = CANNOT_RUN;
    if (child > 0) {
        waitpid(child, &exit_code);
    }
    bool passed = test->exit_code == RACY ? exit_code == 0 || exit_code == -SIGABRT : exit_code == test->exit_code;
    char report[128];
    snprintf(report, sizeof report, "usertests: %s, process %d, ended with code %d", name, child, exit_code);
    if (isatty(STDOUT_FILENO)) {
        printf("\x1b[%dm%s\x1b[0m\n", passed ? GREEN : RED, report);
    } else {
        puts(report);
    }
    return passed;
}

static int run_tests(const struct test *tests, int count) {
    bool passed[count];
    int total = 0;
    for (int i = 0; i < count; i++) {
        total += passed[i] = passes(&tests[i]);
    }
    for (int i = 0; i < count; i++) {
        if (!passed[i]) {
            printf("usertests: FAILED %s\n", tests[i].argv[0]);
        }
    }
    printf("%d of %d programs ran correctly.\n", total, count);
    puts(total == count ? "Usertests passed!" : "Usertests failed!");
    return total == count ? EXIT_SUCCESS : EXIT_FAILURE;
}
