// What a first Linux program does, for the tests of the tools around it. The argument says which.
#include <ctype.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
__thread int mine = 5;
char untouched[1 << 20];

__attribute__((noinline)) void arrived(void) { __asm__ volatile(""); }

static void *take(void *unused) {
    mine = 6;
    errno = EDOM;
    arrived();
    pthread_mutex_lock(&mutex);
    return unused;
}

static void caught(int signal) { _exit(signal); }

int main(int argc, char **argv) {
    const char *what = argc > 1 ? argv[1] : "";
    if (strcmp(what, "deadlock") == 0) {
        pthread_t thread;
        pthread_mutex_lock(&mutex);
        errno = ERANGE;
        pthread_create(&thread, NULL, take, NULL);
        pthread_join(thread, NULL);
    } else if (strcmp(what, "upper") == 0) {
        for (int c; (c = getchar()) != EOF;) putchar(toupper(c));
    } else if (strcmp(what, "read") == 0) {
        return read(0, untouched, 100);
    } else if (strcmp(what, "catch") == 0) {
        signal(SIGINT, caught);
        puts("waiting");
        pause();
    } else if (strcmp(what, "socket") == 0) {
        return socket(AF_UNIX, SOCK_STREAM, 0) < 0;
    } else if (strcmp(what, "date") == 0) {
        printf("%ld\n", time(NULL));
    } else {
        puts("out");
        perror(fopen("missing", "r") ? "" : "missing");
    }
    return 0;
}
