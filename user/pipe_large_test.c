/* A parent sends a long message down one pipe, and its child sends the sum of the bytes back up another. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { LENGTH = 3000 };

static unsigned char message[LENGTH];

static long checksum(void) {
    long sum = 0;
    for (int i = 0; i < LENGTH; i++) {
        sum += message[i];
    }
    return sum;
}

static int child(int from_parent, int to_parent) {
    ssize_t count = read(from_parent, message, LENGTH);
    assert(count == LENGTH);
    long sum = checksum();
    printf("child: the checksum is %ld\n", sum);
    write(to_parent, &sum, sizeof sum);
    puts("child: is done");
    return 0;
}

static int parent(int to_child, int from_child) {
    for (int i = 0; i < LENGTH; i++) {
        message[i] = rand();
    }
    ssize_t count = write(to_child, message, LENGTH);
    assert(count == LENGTH);
    printf("parent: the checksum is %ld\n", checksum());

    long answer = -1;
    read(from_child, &answer, sizeof answer);
    assert(answer == checksum());
    wait(NULL);
    puts("pipe_large_test passed!");
    return 0;
}

int main(void) {
    int down[2], up[2];
    int failures = pipe(down) + pipe(up);
    assert(failures == 0);
    if (fork() == 0) {
        close(down[1]);
        close(up[0]);
        return child(down[0], up[1]);
    }
    close(down[0]);
    close(up[1]);
    return parent(down[1], up[0]);
}
