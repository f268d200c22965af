/* Small loops, which show the speed of fully optimised code. */
#include "bare_bench.h"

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

static void workloads(void) {
    run("sieve", sieve), run("matrix", matrix), run("calls", calls), run("sort", sort);
    run("scatter", scatter), run("dispatch", dispatch), run("floats", floats);
}
