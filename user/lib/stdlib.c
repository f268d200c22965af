/* The rest of <stdlib.h>: reading numbers, random numbers, sorting and searching. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

enum { MAX_BASE = 36 };

static int digit_value(int c) {
    return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : MAX_BASE;
}

/* Skips white space and a sign, and says whether that was a minus. */
static bool skip_sign(const char **text) {
    while (isspace(**text)) {
        ++*text;
    }
    return (**text == '-' || **text == '+') && *(*text)++ == '-';
}

struct integer {
    unsigned long magnitude;
    bool negative, overflowed;
};

static struct integer read_integer(const char *text, char **end, int base) {
    const char *next = text;
    struct integer number = {.negative = skip_sign(&next)};
    if ((base == 0 || base == 16) && next[0] == '0' && tolower(next[1]) == 'x' && isxdigit(next[2])) {
        next += 2;
        base = 16;
    } else if (base == 0) {
        base = next[0] == '0' ? 8 : 10;
    }
    for (int digit; base <= MAX_BASE && (digit = digit_value(*next)) < base; text = ++next) {
        number.overflowed |= number.magnitude > (ULONG_MAX - digit) / base;
        number.magnitude = number.magnitude * base + digit;
    }
    if (end) {
        *end = (char *)text;
    }
    return number;
}

unsigned long strtoul(const char *restrict text, char **restrict end, int base) {
    struct integer number = read_integer(text, end, base);
    if (number.overflowed) {
        errno = ERANGE;
        return ULONG_MAX;
    }
    return number.negative ? -number.magnitude : number.magnitude;
}

long strtol(const char *restrict text, char **restrict end, int base) {
    struct integer number = read_integer(text, end, base);
    if (number.overflowed || number.magnitude > (unsigned long)LONG_MAX + number.negative) {
        errno = ERANGE;
        return number.negative ? LONG_MIN : LONG_MAX;
    }
    return number.negative ? -number.magnitude : number.magnitude;
}

/* Returns value * 10^exponent. A double holds the powers of ten exactly up to 10^22, so they are applied in steps. */
static double scale(double value, long exponent) {
    enum { EXACT = 22 };
    while (exponent != 0 && value != 0 && !__builtin_isinf(value)) {
        bool down = exponent < 0;
        double power = 1;
        for (int i = 0; i < EXACT && exponent != 0; i++) {
            power *= 10;
            exponent += down ? 1 : -1;
        }
        value = down ? value / power : value * power;
    }
    return value;
}

/* Decimal notation only. Beyond 15 digits or a power of 22, the last bits may differ from the nearest double's. */
double strtod(const char *restrict text, char **restrict end) {
    const char *next = text;
    bool negative = skip_sign(&next), has_point = false, has_digits = false;
    unsigned long digits = 0;
    long exponent = 0;
    for (; isdigit(*next) || (*next == '.' && !has_point); next++) {
        has_digits |= *next != '.';
        if (*next == '.') {
            has_point = true;
        } else if (digits < ULONG_MAX / 10) {
            digits = digits * 10 + (*next - '0');
            exponent -= has_point;
        } else {
            exponent += !has_point;
        }
    }
    if (tolower(next[0]) == 'e' && isdigit(next[next[1] == '-' || next[1] == '+' ? 2 : 1])) {
        char *after;
        long written = strtol(next + 1, &after, 10);
        exponent += written > INT_MAX ? INT_MAX : written < INT_MIN ? INT_MIN : written;
        next = after;
    }
    if (end) {
        *end = (char *)(has_digits ? next : text);
    }
    double value = scale(digits, exponent);
    return negative ? -value : value;
}

long long strtoll(const char *restrict text, char **restrict end, int base) { return strtol(text, end, base); }
unsigned long long strtoull(const char *restrict text, char **restrict end, int base) {
    return strtoul(text, end, base);
}
int atoi(const char *text) { return strtol(text, NULL, 10); }
long atol(const char *text) { return strtol(text, NULL, 10); }
long long atoll(const char *text) { return strtol(text, NULL, 10); }
double atof(const char *text) { return strtod(text, NULL); }

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return value < 0 ? -value : value; }
long long llabs(long long value) { return labs(value); }

/* The generator is a counter whose bits are stirred, so that drawing from it is a single atomic addition. */
#define RANDOM_STEP 0x9e3779b9u

static atomic_uint random_counter = 1;

static int stir(unsigned bits) {
    bits = (bits ^ bits >> 16) * 0x85ebca6bu;
    bits = (bits ^ bits >> 13) * 0xc2b2ae35u;
    return (bits ^ bits >> 16) & RAND_MAX;
}

void srand(unsigned seed) {
    random_counter = seed;
}

int rand(void) {
    return stir(atomic_fetch_add(&random_counter, RANDOM_STEP));
}

int rand_r(unsigned *state) {
    return stir(*state += RANDOM_STEP);
}

typedef int comparison(const void *, const void *);

static void swap(char *left, char *right, size_t size) {
    for (size_t i = 0; i < size; i++) {
        char byte = left[i];
        left[i] = right[i];
        right[i] = byte;
    }
}

static void sift_down(char *heap, size_t root, size_t count, size_t size, comparison *compare) {
    for (size_t child; (child = 2 * root + 1) < count; root = child) {
        if (child + 1 < count && compare(heap + child * size, heap + (child + 1) * size) < 0) {
            child++;
        }
        if (compare(heap + root * size, heap + child * size) >= 0) {
            return;
        }
        swap(heap + root * size, heap + child * size, size);
    }
}

/* Heapsort, which needs no recursion on an 8 KiB stack. */
void qsort(void *array, size_t count, size_t size, comparison *compare) {
    for (size_t root = count / 2; root-- > 0;) {
        sift_down(array, root, count, size, compare);
    }
    while (count-- > 1) {
        swap(array, (char *)array + count * size, size);
        sift_down(array, 0, count, size, compare);
    }
}

void *bsearch(const void *key, const void *array, size_t count, size_t size, comparison *compare) {
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        char *item = (char *)array + middle * size;
        int order = compare(key, item);
        if (order == 0) {
            return item;
        }
        if (order < 0) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return NULL;
}
