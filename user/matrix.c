/* Many processes square matrices at once. Each checks its answer, which a switch that lost a register would spoil. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILDREN = 30, N = 10, MODULUS = 10007 };

struct matrix {
    int cells[N][N];
};

static struct matrix square(const struct matrix *m) {
    struct matrix result;
    for (int row = 0; row < N; row++) {
        for (int column = 0; column < N; column++) {
            int sum = 0;
            for (int k = 0; k < N; k++) {
                sum += m->cells[row][k] * m->cells[k][column];
            }
            result.cells[row][column] = sum % MODULUS;
        }
    }
    return result;
}

/* If every cell is x, every cell of the square is N * x * x. */
static void work(int times) {
    struct matrix m;
    int expected = 1;
    for (int i = 0; i < N * N; i++) {
        m.cells[i / N][i % N] = expected;
    }
    printf("process %d: multiplies %d times\n", getpid(), times);
    for (int i = 0; i < times; i++) {
        m = square(&m);
        expected = N * expected * expected % MODULUS;
    }
    for (int i = 0; i < N * N; i++) {
        assert(m.cells[i / N][i % N] == expected);
    }
    printf("process %d: is done\n", getpid());
}

int main(void) {
    for (int i = 0; i < CHILDREN; i++) {
        int times = 10 * (1 + rand() % 20);
        if (fork() == 0) {
            work(times);
            return 0;
        }
    }
    puts("parent: has made every child");
    int reaped = 0;
    for (int exit_code; wait(&exit_code) > 0; reaped++) {
        assert(exit_code == 0);
    }
    assert(reaped == CHILDREN);
    puts("matrix passed!");
    return 0;
}
