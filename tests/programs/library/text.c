/* Formatting, scanning, strings, numbers and files. */
#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>

#include "check.h"

/* The format goes through a variable, so that the compiler cannot work the answer out in the library's place. */
static void prints(const char *expected, const char *format, ...) {
    static char actual[512];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(actual, sizeof actual, format, arguments);
    va_end(arguments);
    if (strcmp(actual, expected) != 0 || length != (int)strlen(expected)) {
        printf("%s gave [%s], not [%s]\n", format, actual, expected);
        abort();
    }
}

static void integers(void) {
    prints("-2147483648 4294967295", "%d %u", INT_MIN, UINT_MAX);
    prints("-9223372036854775808 18446744073709551615", "%lld %zu", LLONG_MIN, SIZE_MAX);
    prints("   42|42   |-0042|+42| 42|  042", "%5d|%-5d|%05d|%+d|% d|%05.3d", 42, 42, -42, 42, 42, 42);
    prints("ff FF 0xff 0 017 0x1000", "%x %X %#x %#x %#o %p", 255, 255, 255, 0, 15, (void *)4096);
    prints("-1 255 65535 []", "%hhd %hhu %hu [%.0d]", 255, -1, -1, 0);
    prints("7   |  007", "%*d|%*.*d", -4, 7, 5, 3, 7);
}

static void words(void) {
    prints("  ab|ab  |a|x|100%|(null)", "%4s|%-4s|%.1s|%c|100%%|%s", "ab", "ab", "ab", 'x', NULL);
    prints("%y and %", "%y and %");
    char small[4];
    volatile size_t size = sizeof small;
    assert(snprintf(small, size, "%d", 123456) == 6 && strcmp(small, "123") == 0);
}

static void doubles(void) {
    prints("3.141593 -0.000000 0.10000000000000000555", "%f %f %.20f", 3.14159265, -0.0, 0.1);
    prints("0 2 2 0.12 10.00", "%.0f %.0f %.0f %.2f %.2f", 0.5, 1.5, 2.5, 0.125, 9.999);
    prints("10000000000000000000000.0", "%.1f", 1e22);
    prints("1.797693e+308 4.941E-324 0.0e+00", "%e %.3E %.1e", DBL_MAX, DBL_TRUE_MIN, 0.0);
    prints("100000 1e+06 0.0001 1e-05 1.5 1.00000e+06", "%g %g %g %g %g %#g", 1e5, 1e6, 1e-4, 1e-5, 1.5, 999999.9);
    prints("-001.50|  inf|NAN", "%07.2f|%05f|%F", -1.5, __builtin_inf(), __builtin_nan(""));
}

static void scanning(void) {
    int a, b, used;
    long wide;
    double real;
    float single;
    char word[8], rest[16], letter;
    assert(sscanf(" -12 0x1f,99999999999", "%d %i,%ld%n", &a, &b, &wide, &used) == 3);
    assert(a == -12 && b == 31 && wide == 99999999999 && used == 21);
    assert(sscanf("2.5e2 .25 abcdefghij", "%lf%f%7s%c", &real, &single, word, &letter) == 4);
    assert(real == 250 && single == 0.25f && strcmp(word, "abcdefg") == 0 && letter == 'h');
    assert(sscanf("7 key=a b\nc", "%*d %[a-z]=%[^\n]", word, rest) == 2);
    assert(strcmp(word, "key") == 0 && strcmp(rest, "a b") == 0);
    assert(sscanf("1234", "%2d%d", &a, &b) == 2 && a == 12 && b == 34);
    assert(sscanf("x", "%d", &a) == 0 && sscanf("  ", "%d", &a) == EOF);
}

static void numbers(void) {
    char *end;
    assert(strtol("  -0x1Fz", &end, 0) == -31 && *end == 'z');
    assert(strtol("0x", &end, 16) == 0 && *end == 'x');
    assert(strtol(" +", &end, 10) == 0 && *end == ' ');
    assert(strtol("-9223372036854775808", NULL, 10) == LONG_MIN && errno == 0);
    assert(strtol("9223372036854775808", NULL, 10) == LONG_MAX && errno == ERANGE);
    assert(strtoul("99999999999999999999", NULL, 10) == ULONG_MAX);
    assert(strtod("-0.1e+x", &end) == -0.1 && *end == 'e');
    assert(atof("123.456e3") == 123456 && atoi("017") == 17);
    assert(sqrt(atof("6.25")) == 2.5 && floor(atof("-2.5")) == -3 && ceil(atof("2.1")) == 3);
    assert(floor(atof("1e300")) == atof("1e300") && isnan(ceil(sqrt(atof("-1")))));
}

static void strings(void) {
    static char text[32] = "0123456789";
    volatile size_t five = 5;
    memmove(text + 2, text, five);
    assert(strcmp(text, "0101234789") == 0);
    memmove(text, text + 3, five);
    assert(strcmp(text, "1234734789") == 0);
    assert(strstr(text, "478") == text + 6 && strstr(text, "5") == NULL && strrchr(text, '3') == text + 5);
    assert(strcmp(text, "\xff") < 0 && strncmp(text, "12345", five - 1) == 0);
    strcpy(text, ",a,,bc,");
    assert(strcmp(strtok(text, ","), "a") == 0 && strcmp(strtok(NULL, ","), "bc") == 0 && !strtok(NULL, ","));
}

static int ascending(const void *left, const void *right) {
    return *(const int *)left - *(const int *)right;
}

static void sorting(void) {
    enum { COUNT = 1009 };
    static int values[COUNT];
    for (int i = 0; i < COUNT; i++) {
        values[i] = i * 377 % COUNT;
    }
    qsort(values, 0, sizeof *values, ascending);
    qsort(values, COUNT, sizeof *values, ascending);
    for (int i = 0; i < COUNT; i++) {
        assert(values[i] == i && bsearch(&i, values, COUNT, sizeof *values, ascending) == &values[i]);
    }
}

static void files(void) {
    assert(fopen("absent", "r") == NULL);
    FILE *file = fopen("notes", "w");
    assert(fprintf(file, "%1000d\nsecond\n", 1) == 1008 && fclose(file) == 0);
    file = fopen("notes", "a");
    assert(fputs("end", file) >= 0 && fclose(file) == 0);

    char line[16];
    int first;
    file = fopen("notes", "r");
    assert(fscanf(file, "%d", &first) == 1 && first == 1 && fgetc(file) == '\n');
    assert(strcmp(fgets(line, sizeof line, file), "second\n") == 0);
    assert(strcmp(fgets(line, sizeof line, file), "end") == 0);
    assert(fgets(line, sizeof line, file) == NULL && feof(file) && !ferror(file));
    assert(fputc('x', file) == EOF && ferror(file));
    assert(fclose(file) == 0 && remove("notes") == 0);
}

static void descriptors(void) {
    int fds[2];
    char byte;
    assert(pipe(fds) == 0 && fds[0] == 3 && fds[1] == 4);
    assert(dup2(fds[1], 9) == 9 && dup(0) == 5 && dup2(8, 9) == -1 && dup2(9, 9) == 9);
    assert(write(9, "x", 1) == 1 && read(fds[0], &byte, 1) == 1 && byte == 'x');
}

MAIN(CASE(integers), CASE(words), CASE(doubles), CASE(scanning), CASE(numbers), CASE(strings), CASE(sorting),
     CASE(files), CASE(descriptors))
