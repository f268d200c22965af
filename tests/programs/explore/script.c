/* Runs each argument as a thread, and prints what each saw and what memory holds in the end. A script is pairs of
   characters: an action, and the digit of its variable, mutex or semaphore. Script.java says what they mean. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

enum { MOST_THREADS = 4, VARIABLES = 3 };

static volatile int memory[VARIABLES];
static pthread_mutex_t mutexes[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t semaphore;
static char **scripts;

static void *act(void *number) {
    int mark = (int)(long)number + 1;
    long seen = 0;
    for (const char *next = scripts[mark]; *next; next += 2) {
        int which = next[1] - '0', value = -1;
        switch (*next) {
        case 'w': memory[which] = mark; break;
        case 'r': value = memory[which]; break;
        case 'a': value = __atomic_fetch_add(&memory[which], 1, __ATOMIC_SEQ_CST); break;
        case 'c': value = __sync_val_compare_and_swap(&memory[which], 0, mark); break;
        case 'u': while ((value = memory[which]) == 0) {} break;
        case '?': next += (value = memory[which]) != 0 ? 2 : 0; break;
        case 'f': __asm__ volatile("fence rw, rw" ::: "memory"); break;
        case 'o': __asm__ volatile("fence rw, w" ::: "memory"); break;
        case 'i': __asm__ volatile("fence r, rw" ::: "memory"); break;
        case 'L': pthread_mutex_lock(&mutexes[which]); break;
        case 'U': pthread_mutex_unlock(&mutexes[which]); break;
        case 'T': next += (value = pthread_mutex_trylock(&mutexes[which]) != 0) ? 4 : 0; break;
        case 'W': pthread_cond_wait(&condition, &mutexes[0]); break;
        case 'B': pthread_cond_broadcast(&condition); break;
        case 'P': sem_wait(&semaphore); break;
        case 'V': sem_post(&semaphore); break;
        default: break;
        }
        seen = value < 0 ? seen : 16 * seen + value;
    }
    return (void *)seen;
}

int main(int count, char **arguments) {
    pthread_t threads[MOST_THREADS];
    void *seen[MOST_THREADS];
    scripts = arguments;
    sem_init(&semaphore, 0, 0);
    for (long i = 0; i < count - 1; i++) pthread_create(&threads[i], NULL, act, (void *)i);
    for (int i = 0; i < count - 1; i++) pthread_join(threads[i], &seen[i]);
    for (int i = 0; i < count - 1; i++) printf("%lx ", (long)seen[i]);
    printf("| %d %d %d\n", memory[0], memory[1], memory[2]);
}
