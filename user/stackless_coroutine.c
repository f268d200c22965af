/* Tasks with no stack of their own, which is what a compiler makes of an async function. A task keeps in a struct
   where it got to. Each poll runs one step and returns, and an executor polls the tasks in turn. */
#include <stdbool.h>
#include <stdio.h>

enum { TASKS = 3 };

struct future {
    int id;
    enum { BEGIN, NEXT, END, DONE } state;
};

/* Returns true while the task has more to do. */
static bool poll(struct future *future) {
    switch (future->state) {
    case BEGIN:
        printf("task %d: first step\n", future->id);
        future->state = NEXT;
        return true;
    case NEXT:
        printf("task %d: second step\n", future->id);
        future->state = END;
        return true;
    case END:
        printf("task %d: last step\n", future->id);
        future->state = DONE;
        return false;
    default:
        return false;
    }
}

int main(void) {
    puts("coroutines as state machines, on one stack");
    puts("executor: makes the tasks");
    struct future futures[TASKS];
    for (int i = 0; i < TASKS; i++) {
        futures[i] = (struct future){i + 1, BEGIN};
    }
    puts("executor: polls them in turn");
    for (bool pending = true; pending;) {
        pending = false;
        for (int i = 0; i < TASKS; i++) {
            pending |= poll(&futures[i]);
        }
    }
    puts("executor: no task is left");
    puts("stackless_coroutine passed!");
    return 0;
}
