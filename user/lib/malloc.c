/* The heap: blocks with boundary tags, in free lists by size, under one lock.

   Each block starts with its own size and that of the block before it, so free() merges it with both neighbours in
   constant time. No two free blocks are ever adjacent. A run of memory from sbrk ends with a header of size 0 that
   counts as in use; when the next run follows directly, that header becomes the start of the new block. */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

struct block {
    size_t previous_size; /* 0 at the start of a run */
    size_t size; /* with the header; the lowest bit is IN_USE */
    struct block *next, *previous; /* only while free: in use, the caller's bytes start here */
};

enum { IN_USE = 1, ALIGNMENT = 16, HEADER = offsetof(struct block, next), PAGE_SIZE = 4096, LISTS = 40 };

/* More than Sv39 can map, and small enough that no sum below overflows. */
#define MAX_REQUEST (1UL << 38)

static spinlock heap_lock;
static struct block *free_lists[LISTS]; /* list n holds the sizes from 2^n to just below 2^(n+1) */
static struct block *end_marker; /* of the latest run */

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) & -unit;
}

static size_t size_of(const struct block *block) {
    return block->size & ~(size_t)IN_USE;
}

static struct block *at(void *base, long offset) {
    return (struct block *)((char *)base + offset);
}

static void set_size(struct block *block, size_t size, size_t in_use) {
    block->size = size | in_use;
    at(block, size)->previous_size = size;
}

static struct block **list_for(size_t size) {
    struct block **list = free_lists;
    while (size >>= 1) {
        list++;
    }
    return list;
}

static void unlist(struct block *block) {
    if (block->next) {
        block->next->previous = block->previous;
    }
    if (block->previous) {
        block->previous->next = block->next;
    } else {
        *list_for(block->size) = block->next;
    }
}

/* Merges a block with its free neighbours and lists the result, which it returns. */
static struct block *release(struct block *block) {
    size_t size = block->size = size_of(block);
    struct block *after = at(block, size);
    if (!(after->size & IN_USE)) {
        unlist(after);
        size += after->size;
    }
    struct block *before = at(block, -block->previous_size);
    if (before != block && !(before->size & IN_USE)) {
        unlist(before);
        size += before->size;
        block = before;
    }
    set_size(block, size, 0);
    struct block **list = list_for(size);
    block->previous = NULL;
    block->next = *list;
    if (*list) {
        (*list)->previous = block;
    }
    return *list = block;
}

/* Returns a listed block of at least `size` bytes, made of new memory, or NULL. */
static struct block *grow(size_t size) {
    size_t length = round_up(size + HEADER + ALIGNMENT, PAGE_SIZE);
    long start = syscall(SYS_SBRK, length, 0, 0);
    if (start == -1) {
        return NULL;
    }
    /* The program may have called sbrk itself, leaving a gap or an odd address. */
    struct block *block = (struct block *)round_up(start, ALIGNMENT);
    if (end_marker && (long)end_marker + HEADER == start) {
        block = end_marker;
    } else {
        block->previous_size = 0;
    }
    end_marker = (struct block *)(((start + length) & -ALIGNMENT) - HEADER);
    end_marker->size = IN_USE;
    set_size(block, (char *)end_marker - (char *)block, IN_USE);
    return release(block);
}

static struct block *first_fit(struct block *block, size_t size, long tries) {
    for (; block && tries > 0; block = block->next, tries--) {
        if (block->size >= size) {
            return block;
        }
    }
    return NULL;
}

/* Only the first list can hold blocks that are too small. It is searched to its end only when memory has run out. */
static struct block *find(size_t size) {
    enum { QUICK_TRIES = 8 };
    for (struct block **list = list_for(size); list < free_lists + LISTS; list++) {
        struct block *block = first_fit(*list, size, QUICK_TRIES);
        if (block) {
            return block;
        }
    }
    struct block *block = grow(size);
    return block ? block : first_fit(*list_for(size), size, INT64_MAX);
}

/* Marks the first `size` bytes of an unlisted block as in use, and gives back the rest if it can stand alone. */
static void keep(struct block *block, size_t size) {
    size_t rest = size_of(block) - size;
    if (rest < sizeof(struct block)) {
        block->size |= IN_USE;
        return;
    }
    set_size(block, size, IN_USE);
    set_size(at(block, size), rest, IN_USE);
    release(at(block, size));
}

static size_t block_size_for(size_t request) {
    return HEADER + round_up(request ? request : 1, ALIGNMENT);
}

/* Catches the usual mistakes, though not every one. The caller holds the lock. */
static struct block *block_of(void *bytes) {
    struct block *block = at(bytes, -HEADER);
    if ((uintptr_t)bytes % ALIGNMENT != 0 || block >= end_marker || !(block->size & IN_USE) ||
        size_of(block) > (size_t)((char *)end_marker - (char *)block) ||
        at(block, size_of(block))->previous_size != size_of(block)) {
        __fatal("heap: this block was freed already, was overrun, or is not from malloc\n");
    }
    return block;
}

void *malloc(size_t size) {
    struct block *block = NULL;
    if (size <= MAX_REQUEST) {
        spin_lock(&heap_lock);
        block = find(block_size_for(size));
        if (block) {
            unlist(block);
            keep(block, block_size_for(size));
        }
        spin_unlock(&heap_lock);
    }
    if (block == NULL) {
        errno = ENOMEM;
        return NULL;
    }
    return at(block, HEADER);
}

void free(void *bytes) {
    if (bytes) {
        spin_lock(&heap_lock);
        release(block_of(bytes));
        spin_unlock(&heap_lock);
    }
}

void *calloc(size_t count, size_t size) {
    size_t total = size != 0 && count > SIZE_MAX / size ? SIZE_MAX : count * size;
    void *bytes = malloc(total);
    return bytes ? memset(bytes, 0, total) : NULL;
}

void *realloc(void *bytes, size_t size) {
    if (bytes == NULL || size > MAX_REQUEST) {
        return malloc(size);
    }
    size_t wanted = block_size_for(size);
    spin_lock(&heap_lock);
    struct block *block = block_of(bytes);
    size_t had = size_of(block);
    struct block *after = at(block, had);
    if (had < wanted && !(after->size & IN_USE) && had + after->size >= wanted) {
        unlist(after);
        set_size(block, had + after->size, IN_USE);
    }
    bool in_place = size_of(block) >= wanted;
    if (in_place) {
        keep(block, wanted);
    }
    spin_unlock(&heap_lock);
    if (in_place) {
        return bytes;
    }
    void *moved = malloc(size);
    if (moved) {
        memcpy(moved, bytes, had - HEADER);
        free(bytes);
    }
    return moved;
}
