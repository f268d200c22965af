/* Times writing 1 MiB to the file `testf`, enough to need the doubly indirect block, and then checks every byte. */
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <user_lib.h>

enum { KIB = 1024, SIZE_KIB = 1024 };

/* Each kibibyte carries its own number, so that a misplaced block is noticed. */
static void fill(int *words, int number) {
    for (size_t i = 0; i < KIB / sizeof *words; i++) {
        words[i] = number * KIB + i;
    }
}

int main(void) {
    static int chunk[KIB / sizeof(int)], copy[KIB / sizeof(int)];
    int fd = open("testf", O_CREAT | O_WRONLY);
    assert(fd >= 0);
    long start = get_time();
    for (int i = 0; i < SIZE_KIB; i++) {
        fill(chunk, i);
        if (write(fd, chunk, KIB) != KIB) {
            fputs("huge_write: the disk is full\n", stderr);
            return 1;
        }
    }
    close(fd);
    long duration = get_time() - start;

    fd = open("testf", O_RDONLY);
    for (int i = 0; i < SIZE_KIB; i++) {
        fill(chunk, i);
        ssize_t count = read(fd, copy, KIB);
        assert(count == KIB && memcmp(copy, chunk, KIB) == 0);
    }
    close(fd);
    printf("wrote %d MiB in %ld ms, at %ld KiB/s\n", SIZE_KIB / KIB, duration,
           SIZE_KIB * 1000 / (duration > 0 ? duration : 1));
    return 0;
}
