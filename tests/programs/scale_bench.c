/* Workloads that show whether a cost grows with scale. Each case takes a count as its argument. */
#include "rt.h"

static long gate;
static char image[32768] __attribute__((aligned(4)));

static long count_argument(void) {
    long count = 0;
    for (const char *digit = args[2]; *digit; digit++) count = 10 * count + *digit - '0';
    return count;
}

static void wait_at_gate(void) { down(gate), exit(0); }

/* Has that many threads alive at once, again and again for three seconds. Prints "threads THREADS MILLISECONDS". */
CASE(threads) {
    long count = count_argument(), done = 0, start = now();
    gate = semaphore(0);
    do {
        for (long i = 0; i < count; i++) TRUE(spawn(wait_at_gate, 0) > 0);
        yield();
        for (long i = 0; i < count; i++) up(gate);
        for (long tid = 1; tid <= count; tid++) EQ(join(tid), 0);
        done += count;
    } while (now() - start < 3000);
    long elapsed = now() - start;
    say("threads "), say_number(done), say(" "), say_number(elapsed), say("\n");
}

/* A loop hot enough to be translated. It exits with the immediate of the instruction at `stamp`. */
extern const unsigned stamp;
CASE(stamped) {
    long value, rounds = 50000;
    asm volatile(".balign 4; .globl stamp; stamp: lui %0, 0x5eed5; addi %1, %1, -1; bnez %1, stamp"
                 : "=&r"(value), "+r"(rounds));
    exit(value >> 12);
}

static void become_variant(void) {
    const char *argv[] = {"variant", "stamped", 0};
    exec(argv[0], argv);
}

/* Runs that many copies of this program, no two with the same code. Prints "ran N" after each thousand. */
CASE(changing_programs) {
    long fd = open(args[0], RDONLY), size = read(fd, image, sizeof image);
    TRUE(size < (long)sizeof image);
    close(fd);
    unsigned *copy = (unsigned *)image;
    while (*copy != stamp) copy++;
    for (long run = 1; run <= count_argument(); run++) {
        *copy = (stamp & 0xfff) | run << 12;
        fd = open("variant", CREATE | WRONLY);
        EQ(write(fd, image, size), size);
        close(fd);
        EQ(in_child(become_variant), run);
        if (run % 1000 == 0) say("ran "), say_number(run), say("\n");
    }
    read(0, image, 1); /* Stay alive for the last measurement. */
}
