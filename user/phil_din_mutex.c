/* The dining philosophers, with a mutex for each fork. Everyone picks up the fork with the lower number first, so no
   circle of waiting can form. At the end comes a chart of who did what when. */
#include <stdio.h>
#include <user_lib.h>

enum { PHILOSOPHERS = 5, MEALS = 4, CHART_COLUMNS = 72 };

/* When each stage of a meal began, in milliseconds since boot. */
struct meal {
    long thinking, waiting, eating, done;
};

static int forks[PHILOSOPHERS];
static struct meal diary[PHILOSOPHERS][MEALS]; /* each philosopher writes only its own row */

static void take_a_while(unsigned *seed) {
    sleep(10 * (2 + rand_r(seed) % 9));
}

static void philosopher(void *number) {
    int me = (long)number;
    int left = me, right = (me + 1) % PHILOSOPHERS;
    int lower = left < right ? left : right;
    int higher = left < right ? right : left;
    unsigned seed = me;
    for (struct meal *meal = diary[me]; meal < diary[me] + MEALS; meal++) {
        meal->thinking = get_time();
        take_a_while(&seed);
        meal->waiting = get_time();
        mutex_lock(forks[lower]);
        mutex_lock(forks[higher]);
        meal->eating = get_time();
        take_a_while(&seed);
        meal->done = get_time();
        mutex_unlock(forks[higher]);
        mutex_unlock(forks[lower]);
    }
}

static char activity(int who, long time) {
    for (const struct meal *meal = diary[who]; meal < diary[who] + MEALS; meal++) {
        if (time >= meal->thinking && time < meal->done) {
            return time < meal->waiting ? '-' : time < meal->eating ? ' ' : 'x';
        }
    }
    return ' ';
}

int main(void) {
    for (int i = 0; i < PHILOSOPHERS; i++) {
        forks[i] = mutex_blocking_create();
    }
    long start = get_time();
    int tids[PHILOSOPHERS];
    for (long i = 0; i < PHILOSOPHERS; i++) {
        tids[i] = thread_create(philosopher, (void *)i);
    }
    for (int i = 0; i < PHILOSOPHERS; i++) {
        waittid(tids[i]);
    }
    long duration = get_time() - start;

    printf("dinner took %ld ms\n", duration);
    puts("- thinks, x eats, and a gap waits for a fork");
    /* The table is round, so the first row comes again beside its other neighbour. */
    for (int row = 0; row <= PHILOSOPHERS; row++) {
        int who = row % PHILOSOPHERS;
        char chart[CHART_COLUMNS + 1] = "";
        for (int column = 0; column < CHART_COLUMNS; column++) {
            chart[column] = activity(who, start + duration * column / CHART_COLUMNS);
        }
        printf("#%d:%s\n", who, chart);
    }
    return 0;
}
