/* Variables of many shapes, and an inlined call, for the reader of debug information. It needs no library. */
struct seat {
    char taken;
    union {
        long price;
        double share;
    };
    struct seat *next;
    unsigned short row[3];
};

struct seat seats[4];
int grid[3][5];
_Atomic long tickets;
float ratio;

static inline __attribute__((always_inline)) long twice(long value) { return value * 2 + grid[1][value & 3]; }

__attribute__((noinline)) long sell(int which) {
    static volatile int sold;
    for (int i = 0; i < which; i++) {
        seats[i & 3].price += twice(sold++);
    }
    return tickets++;
}

int main(int argc, char **argv) { return (int)sell(argc) + (argv == 0) + (ratio > 1); }
