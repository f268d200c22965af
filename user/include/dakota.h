/* The calls that this kernel has beyond the book's, where POSIX has no name for them. Every failure is -1. */
#pragma once

#include <stdint.h>

struct file_info {
    char name[28];
    uint32_t size;
};

enum task_state { TASK_READY, TASK_RUNNING, TASK_BLOCKED, TASK_EXITED };

struct task_info {
    int32_t pid; /* -1 for a kernel thread */
    int32_t parent; /* -1 for none */
    int32_t tid;
    uint32_t state; /* an enum task_state */
    uint64_t runs;
    uint32_t time_slice;
    uint32_t need_resched;
    char name[32];
    char waits_for[64];
};

struct memory_info {
    uint64_t total_frames, free_frames;
    uint64_t processes, kernel_stacks;
    uint64_t total_blocks, free_blocks;
};

/* Describes the directory's entry `index`. Returns 1, or 0 past the last file. */
int file_info(long index, struct file_info *info);

/* Describes up to `capacity` of the machine's threads, skipping the `first`. Returns how many. */
long task_info(long first, struct task_info *tasks, long capacity);

int memory_info(struct memory_info *info);

/* From now on, Ctrl-C kills this process and the children it forks. */
int set_foreground(void);

/* Like read(0, ...), but what a person types is echoed and comes a line at a time; Ctrl-D ends it. */
long read_input(void *buffer, unsigned long size);

int condvar_broadcast(int condvar);

/* These two return 0, or -2 where they would have to wait. */
int mutex_trylock(int mutex);
int semaphore_trydown(int semaphore);

/* Ends the whole process, whichever thread calls it. */
_Noreturn void exit_process(int exit_code);

_Noreturn void poweroff(int status);
