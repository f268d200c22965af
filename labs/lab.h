/* What the labs' test programs share. Each takes the name of one test, and exits with 0 if it passes. */
#pragma once

#include <dakota.h>
#include <stdio.h>
#include <string.h>
#include <syscall.h>
#include <user_lib.h>

/* Fails the test, saying why in the manner of printf, unless the condition holds. */
#define REQUIRE(condition, ...)                       \
    do {                                              \
        if (!(condition)) {                           \
            printf("%s:%d: ", __FILE__, __LINE__);    \
            printf(__VA_ARGS__);                      \
            printf("\n");                             \
            exit_process(1);                          \
        }                                             \
    } while (0)

#define EXPECT(actual, expected)                                                                  \
    do {                                                                                          \
        long got_ = (actual), wanted_ = (expected);                                               \
        REQUIRE(got_ == wanted_, "%s gave %ld, but should give %ld", #actual, got_, wanted_);     \
    } while (0)

#define TEST(function) {#function, function}
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

struct test {
    const char *name;
    void (*run)(void);
};

static inline int run_test(int argc, char **argv, const struct test tests[], int count) {
    for (int i = 0; i < count; i++) {
        if (argc == 2 && strcmp(argv[1], tests[i].name) == 0) {
            tests[i].run();
            printf("ok\n");
            return 0;
        }
    }
    printf("Name one test:");
    for (int i = 0; i < count; i++) {
        printf(" %s", tests[i].name);
    }
    printf("\n");
    return 2;
}

static inline int start(void (*function)(void *), long argument) {
    int tid = thread_create(function, (void *)argument);
    REQUIRE(tid > 0, "thread_create failed");
    return tid;
}

/* Lets every other thread run until it waits. */
static inline void settle(void) {
    sleep(2);
}

static inline struct task_info info_of(int tid) {
    struct task_info task;
    for (long i = 0; task_info(i, &task, 1) == 1; i++) {
        if (task.pid == getpid() && task.tid == tid) {
            return task;
        }
    }
    REQUIRE(0, "task_info does not list thread %d", tid);
}

static inline int is_blocked(int tid) {
    return info_of(tid).state == TASK_BLOCKED;
}

/* Runs a function in a process of its own, and returns the PID. */
static inline int spawn(void (*function)(void)) {
    int pid = fork();
    REQUIRE(pid >= 0, "fork failed");
    if (pid == 0) {
        function();
        exit_process(0);
    }
    return pid;
}

static inline int exit_code_of(int pid) {
    int code = -1;
    waitpid(pid, &code);
    return code;
}
