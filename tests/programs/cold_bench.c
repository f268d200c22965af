/* A large program with no hot loop, which shows the cost of translating and the speed of code that is only warm.
   The preprocessor writes 1,024 functions, each of another choice of statements, and each calls the helpers and
   sometimes its neighbour. */
#include "bare_bench.h"

enum { FUNCTIONS = 1024, RECORDS = 4096 };

static struct record { u64 key, sum; unsigned count; unsigned short link; unsigned char text[10]; } records[RECORDS];

__attribute__((noinline)) static struct record *find(u64 key) {
    struct record *r = &records[key % RECORDS];
    return r->key & 1 ? &records[r->link % RECORDS] : r;
}

__attribute__((noinline)) static u64 hash(const unsigned char *text, int length) {
    u64 h = 5381;
    while (length--) h = h * 33 + *text++;
    return h;
}

/* A number that looks random and that the compiler knows, so that only one case of a statement is left. */
#define MIX(n) (((n) ^ (n) >> 7) * 2654435761U)
#define PICK(n, i) (int)(MIX(MIX((n) * 8 + (i) + 1)) >> 16)
#define STATEMENT(k)                                                             \
    switch ((k) % 8) {                                                           \
    case 0: r = find(x + (k)), x ^= r->sum; break;                               \
    case 1: x += hash(r->text, 2 + (k) % 7); break;                              \
    case 2: if (x & 7 << (k) % 23) r->count++; else r->link = x >> 9; break;     \
    case 3: r->sum += x >> (k) % 31, r->key ^= x; break;                         \
    case 4: for (u64 i = r->count & 3; i < 5; i++) r->text[i] += x >> i; break;  \
    case 5: x = (int)x < (int)r->count + (k) ? x * 5 + r->link : x - r->key; break; \
    case 6: r = &records[(r->link + (k)) % RECORDS], x += r->text[(k) % 10]; break; \
    case 7: x = (x << 13 | x >> 51) + r->count * (k); break;                     \
    }
#define TWO_STATEMENTS(n, i) STATEMENT(PICK(n, i)) STATEMENT(PICK(n, i + 1))

typedef u64 function(struct record *r, u64 x);
static function *const functions[FUNCTIONS];

/* The digits of `n` are octal, after a leading 0. */
#define DEFINE(n)                                                                      \
    static u64 f##n(struct record *r, u64 x) {                                         \
        TWO_STATEMENTS(n, 0) TWO_STATEMENTS(n, 2)                                      \
        if (n % 4 == 1) x += functions[n - n % 4](r, x);                               \
        TWO_STATEMENTS(n, 4) TWO_STATEMENTS(n, 6)                                      \
        return x + n;                                                                  \
    }
#define NAME(n) f##n,
#define TIMES_8(m, n) m(n##0) m(n##1) m(n##2) m(n##3) m(n##4) m(n##5) m(n##6) m(n##7)
#define TIMES_32(m, n, a, b, c, d) TIMES_8(m, n##a) TIMES_8(m, n##b) TIMES_8(m, n##c) TIMES_8(m, n##d)
#define TIMES_64(m, n) TIMES_32(m, n, 0, 1, 2, 3) TIMES_32(m, n, 4, 5, 6, 7)
#define TIMES_256(m, n, a, b, c, d) TIMES_64(m, n##a) TIMES_64(m, n##b) TIMES_64(m, n##c) TIMES_64(m, n##d)
#define TIMES_512(m, n) TIMES_256(m, n, 0, 1, 2, 3) TIMES_256(m, n, 4, 5, 6, 7)
#define ALL(m) TIMES_512(m, 00) TIMES_512(m, 01)

ALL(DEFINE)
static function *const functions[FUNCTIONS] = {ALL(NAME)};

/* Calls functions in a fixed order that comes round again, as a program's main loop would. */
static u64 call(long times, int skewed) {
    u64 x = 1;
    for (long i = 0; i < times; i++) {
        if (i % (4 * FUNCTIONS) == 0) state = 88172645463325252UL;
        u64 random = next(), index = random % FUNCTIONS >> (skewed ? (random >> 32) % 8 : 0);
        x = functions[index * 613 % FUNCTIONS](&records[x % RECORDS], x);
    }
    return x >> 8;
}

/* Each function runs about 100 times, as while a program starts. */
static u64 start(void) { return call(100000, 0); }

/* The nth most used function has about 1/n of the calls, as in most programs. */
static u64 skewed(void) { return call(1500000, 1); }

/* All are equally hot, so that nothing is worth optimising first. */
static u64 flat(void) { return call(1500000, 0); }

static void workloads(void) { run("start", start), run("skewed", skewed), run("flat", flat), run("flat_again", flat); }
