/* CPU workloads as a supervisor-mode kernel under Sv39 with 4 KiB pages, for any machine with an SBI.
   Each prints "NAME CHECKSUM MILLISECONDS"; the checksum must be the same on every machine. */
typedef unsigned long u64;

#define RAM 0x80000000UL
#define MAPPED_PAGES 16384
#define TICKS_PER_MS 10000

static u64 root[512] __attribute__((aligned(4096))), middle[512] __attribute__((aligned(4096)));
static u64 leaves[MAPPED_PAGES] __attribute__((aligned(4096)));
char stack[65536] __attribute__((aligned(16)));
asm(".section .text.entry; .globl _start; _start: la sp, stack + 65536; li t0, 1 << 13; csrs sstatus, t0; j boot; .text");

static void sbi(u64 extension, u64 argument) {
    register u64 a0 asm("a0") = argument, a1 asm("a1") = 0, a6 asm("a6") = 0, a7 asm("a7") = extension;
    asm volatile("ecall" : "+r"(a0), "+r"(a1) : "r"(a6), "r"(a7) : "memory");
}
static void say(const char *text) { while (*text) sbi(1, *text++); }
static void say_number(u64 n) {
    if (n >= 10) say_number(n / 10);
    sbi(1, '0' + n % 10);
}
static u64 ticks(void) {
    u64 t;
    asm volatile("rdtime %0" : "=r"(t)::"memory");
    return t;
}

static u64 state = 88172645463325252UL;
static u64 next(void) { return state ^= state << 13, state ^= state >> 7, state ^= state << 17; }

static u64 sieve(void) {
    static unsigned char mark[1 << 20];
    u64 primes = 0;
    for (int round = 1; round <= 150; round++)
        for (u64 i = 2; i < sizeof mark; i++)
            if (mark[i] != round) {
                primes++;
                for (u64 j = i * i; j < sizeof mark; j += i) mark[j] = round;
            }
    return primes;
}

static u64 matrix(void) {
    static unsigned a[96][96], b[96][96], c[96][96];
    for (int i = 0; i < 96; i++)
        for (int j = 0; j < 96; j++) a[i][j] = next(), b[i][j] = next();
    for (int round = 0; round < 600; round++)
        for (int i = 0; i < 96; i++)
            for (int j = 0; j < 96; j++) {
                unsigned sum = c[j][i];
                for (int k = 0; k < 96; k++) sum += a[i][k] * b[k][j];
                c[i][j] = sum;
            }
    return c[17][41];
}

static __attribute__((noinline)) u64 fib(int n) { return n < 2 ? (u64)n : fib(n - 1) + (fib(n - 2) ^ 1); }
static u64 calls(void) { return fib(37); }

static int less(u64 a, u64 b) { return a < b; }
static int (*volatile before)(u64, u64) = less;
static void quicksort(u64 *v, long low, long high) {
    if (low >= high) return;
    u64 pivot = v[(low + high) / 2];
    long i = low, j = high;
    while (i <= j) {
        while (before(v[i], pivot)) i++;
        while (before(pivot, v[j])) j--;
        if (i <= j) {
            u64 t = v[i];
            v[i++] = v[j], v[j--] = t;
        }
    }
    quicksort(v, low, j), quicksort(v, i, high);
}
static u64 sort(void) {
    static u64 v[100000];
    u64 sum = 0;
    for (int round = 0; round < 30; round++) {
        for (int i = 0; i < 100000; i++) v[i] = next() >> 32;
        quicksort(v, 0, 99999), sum += v[round * 1000];
    }
    return sum;
}

static u64 scatter(void) {
    static u64 table[1 << 21];
    u64 sum = 0;
    for (long i = 0; i < 8000000; i++) sum += table[next() >> 43]++;
    return sum;
}

static u64 dispatch(void) {
    static unsigned char program[256];
    u64 x = 1, y = 2;
    for (int i = 0; i < 256; i++) program[i] = next() >> 61;
    for (long step = 0; step < 100000000; step++)
        switch (program[step & 255]) {
        case 0: x += y; break;
        case 1: y ^= x >> 3; break;
        case 2: x *= 33; break;
        case 3: y -= step; break;
        case 4: x = x << 7 | x >> 57; break;
        case 5: y += x & 0xff; break;
        case 6: x ^= y << 1; break;
        case 7: y = y * 5 + 1; break;
        }
    return (x ^ y) >> 8;
}

static u64 floats(void) {
    u64 steps = 0;
    for (int row = 0; row < 700; row++)
        for (int column = 0; column < 700; column++) {
            double cx = column / 280.0 - 2, cy = row / 350.0 - 1, x = 0, y = 0;
            for (int i = 0; i < 200 && x * x + y * y < 4; i++, steps++) {
                double t = x * x - y * y + cx;
                y = 2 * x * y + cy, x = t;
            }
        }
    return steps;
}

static void run(const char *name, u64 (*workload)(void)) {
    u64 start = ticks(), checksum = workload(), elapsed = ticks() - start;
    say(name), say(" "), say_number(checksum), say(" "), say_number(elapsed / TICKS_PER_MS), say("\n");
}

void boot(void) {
    for (u64 page = 0; page < MAPPED_PAGES; page++) leaves[page] = ((RAM >> 12) + page) << 10 | 0xcf;
    for (u64 i = 0; i < MAPPED_PAGES / 512; i++) middle[i] = (u64)&leaves[i * 512] >> 2 | 1;
    root[RAM >> 30] = (u64)middle >> 2 | 1;
    asm volatile("csrw satp, %0; sfence.vma" ::"r"(8UL << 60 | (u64)root >> 12) : "memory");
    run("sieve", sieve), run("matrix", matrix), run("calls", calls), run("sort", sort);
    run("scatter", scatter), run("dispatch", dispatch), run("floats", floats);
    sbi(0x53525354, 0);
}
