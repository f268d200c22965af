/* A FILE. Writing only reads it, unless the write fails; reading holds its lock. */
#pragma once

#include <stdio.h>

#include "internal.h"

struct __file {
    int fd;
    atomic_int failed;
    spinlock lock; /* guards the rest */
    bool ended;
    int pushed_back; /* a byte from ungetc, or EOF */
};

/* fgetc and ungetc for a caller that holds the lock. */
int __next_byte(FILE *file);
int __push_back(int c, FILE *file);

/* A reader may hold the lock for as long as it waits for input, so the others sleep between their tries. */
static inline void lock_file(FILE *file) {
    while (atomic_exchange(&file->lock, 1)) {
        syscall(SYS_SLEEP, 1, 0, 0);
    }
}

static inline void unlock_file(FILE *file) {
    spin_unlock(&file->lock);
}
