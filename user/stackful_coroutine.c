/* Threads without the kernel. Each task has a stack of its own and runs until it calls yield_task, which does in user
   mode what the kernel's __switch does: it saves the registers that a call must preserve, and loads another task's. */
#include <stdbool.h>
#include <stdio.h>

enum { TASKS = 5, STACK_SIZE = 4096 };

/* No task here uses floating point. One that did would need fs0 to fs11 as well. */
struct context {
    unsigned long ra, sp, s[12];
};

struct task {
    bool alive;
    void (*body)(int id);
    struct context context;
};

static struct task tasks[TASKS] = {{.alive = true}}; /* task 0 is main, on the thread's own stack */
static _Alignas(16) char stacks[TASKS - 1][STACK_SIZE];
static int current;

void switch_context(struct context *from, const struct context *to);
__asm__(".pushsection .text.switch_context, \"ax\"\n"
        ".type switch_context, @function\n"
        "switch_context:\n"
        "    sd ra, 0(a0)\n"
        "    sd sp, 8(a0)\n"
        "    ld ra, 0(a1)\n"
        "    ld sp, 8(a1)\n"
        "    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\n"
        "    sd s\\n, 16 + 8 * \\n(a0)\n"
        "    ld s\\n, 16 + 8 * \\n(a1)\n"
        "    .endr\n"
        "    ret\n"
        ".size switch_context, . - switch_context\n"
        ".popsection");

/* Runs the next living task, round robin. Returns false at once if there is no other. */
static bool yield_task(void) {
    int from = current;
    do {
        current = (current + 1) % TASKS;
    } while (!tasks[current].alive);
    if (current == from) {
        return false;
    }
    switch_context(&tasks[from].context, &tasks[current].context);
    return true;
}

/* The first switch to a task "returns" here. */
static void run_task(void) {
    tasks[current].body(current);
    tasks[current].alive = false;
    yield_task();
}

static void spawn(int id, void (*body)(int id)) {
    printf("runtime: makes task %d\n", id);
    tasks[id].alive = true;
    tasks[id].body = body;
    tasks[id].context.ra = (unsigned long)run_task;
    tasks[id].context.sp = (unsigned long)(stacks[id - 1] + STACK_SIZE);
}

static void count(int id) {
    printf("task %d: starts\n", id);
    for (int i = 0; i < 4 * id; i++) {
        printf("task %d: counts %d\n", id, i);
        yield_task();
    }
    printf("task %d: ends\n", id);
}

int main(void) {
    puts("coroutines, each with a stack of its own");
    puts("runtime: is task 0");
    for (int id = 1; id < TASKS; id++) {
        spawn(id, count);
    }
    while (yield_task()) {
    }
    puts("runtime: no task is left");
    puts("stackful_coroutine passed!");
    return 0;
}
