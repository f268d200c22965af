// The `linux` section of `make bench`: `linux_bench hello|syscall|threads`.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <time.h>
#include <unistd.h>

enum { THREADS = 2000 };

static sem_t arrived, released;

static long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

// As in kernel_bench.c: batches of 1,000 bare calls for two seconds.
static void calls(void) {
    long start = now(), done = 0;
    for (; now() - start < 2000; done += 1000) {
        for (int i = 0; i < 1000; i++) {
            register long number __asm__("a7") = SYS_getpid;
            __asm__ volatile("ecall" ::"r"(number) : "a0", "memory");
        }
    }
    printf("syscall %ld %ld\n", done, now() - start);
}

static void *stay(void *unused) {
    sem_post(&arrived);
    sem_wait(&released);
    return unused;
}

static int threads(void) {
    static pthread_t all[THREADS];
    struct sysinfo info;
    sem_init(&arrived, 0, 0), sem_init(&released, 0, 0);
    for (int i = 0; i < THREADS; i++) {
        if (pthread_create(&all[i], NULL, stay, NULL) != 0) return printf("only %d threads fit\n", i), 1;
        sem_wait(&arrived);
    }
    sysinfo(&info);
    printf("%d default pthreads at once leave %lu of %lu MiB free\n", THREADS, info.freeram * info.mem_unit >> 20,
           info.totalram * info.mem_unit >> 20);
    for (int i = 0; i < THREADS; i++) sem_post(&released);
    for (int i = 0; i < THREADS; i++) pthread_join(all[i], NULL);
    return 0;
}

int main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "threads") == 0) return threads();
    if (argc == 2 && strcmp(argv[1], "syscall") == 0) calls();
    else puts("Hello, world!");
    return 0;
}
