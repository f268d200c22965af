/* Lists every thread of the machine. Kernel threads have no PID, and their names stand in brackets. */
#include <dakota.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const state_names[] = {
    [TASK_READY] = "ready", [TASK_RUNNING] = "running", [TASK_BLOCKED] = "blocked", [TASK_EXITED] = "exited"};

/* Takes the whole list in one call, so that it shows one moment. Returns NULL if it does not fit in memory. */
static struct task_info *snapshot(long *count) {
    for (long capacity = 32;; capacity *= 2) {
        struct task_info *tasks = malloc(capacity * sizeof *tasks);
        if (tasks == NULL || (*count = task_info(0, tasks, capacity)) < capacity) {
            return tasks;
        }
        free(tasks);
    }
}

static void print_id(int id) {
    if (id < 0) {
        printf("%4s ", "-");
    } else {
        printf("%4d ", id);
    }
}

static void print_task(const struct task_info *task, int name_width) {
    char name[sizeof task->name + 2];
    snprintf(name, sizeof name, task->pid < 0 ? "[%s]" : "%s", task->name);
    print_id(task->pid);
    print_id(task->parent);
    print_id(task->pid < 0 ? -1 : task->tid);
    printf("%-*s %-7s %6lu %5u %-7s %s\n", name_width, name, state_names[task->state], task->runs, task->time_slice,
           task->need_resched ? "yes" : "no", task->waits_for[0] ? task->waits_for : "-");
}

int main(void) {
    long count;
    struct task_info *tasks = snapshot(&count);
    if (tasks == NULL) {
        fputs("ps: out of memory\n", stderr);
        return EXIT_FAILURE;
    }
    int name_width = strlen("NAME");
    for (long i = 0; i < count; i++) {
        int width = strlen(tasks[i].name) + (tasks[i].pid < 0 ? strlen("[]") : 0);
        name_width = width > name_width ? width : name_width;
    }
    printf(" PID PPID  TID %-*s STATE     RUNS SLICE RESCHED WAITS FOR\n", name_width, "NAME");
    for (long i = 0; i < count; i++) {
        print_task(&tasks[i], name_width);
    }
    return EXIT_SUCCESS;
}
