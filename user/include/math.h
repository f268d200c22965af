/* The little of <math.h> that needs no series: there is no sin, exp, log or pow. */
#pragma once

#define M_PI 3.14159265358979323846
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define isinf(x) __builtin_isinf(x)
#define isnan(x) __builtin_isnan(x)

static inline double sqrt(double x) {
    __asm__("fsqrt.d %0, %0" : "+f"(x));
    return x;
}

static inline double fabs(double x) { return __builtin_fabs(x); }

/* From 2^52 up, every double is a whole number. */
static inline double trunc(double x) { return fabs(x) < 0x1p52 ? __builtin_copysign((long)x, x) : x; }
static inline double floor(double x) { return trunc(x) > x ? trunc(x) - 1 : trunc(x); }
static inline double ceil(double x) { return trunc(x) < x ? trunc(x) + 1 : trunc(x); }
