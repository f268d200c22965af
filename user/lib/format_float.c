/* %f, %e and %g, exact to the last digit and rounded to nearest, ties to even.

   A double is m * 2^e. For a negative e that is (m * 5^-e) / 10^-e, so every double is a big integer with a decimal
   point somewhere in it. A digit is named by its place: the power of ten that it counts. */
#include <ctype.h>
#include <stdint.h>

#include "format.h"

enum {
    LIMB = 1000000000,
    LIMB_DIGITS = 9,
    MAX_LIMBS = 87, /* 2^53 * 5^1074 has 767 digits */
    FRACTION_BITS = 52,
    MAX_EXPONENT = 0x7ff,
    EXPONENT_BIAS = 1023,
    DEFAULT_PRECISION = 6,
};

struct decimal {
    uint32_t limbs[MAX_LIMBS]; /* least significant first */
    int count;
    int lowest; /* the place of the first limb's last digit */
};

static uint32_t power_of_ten(int exponent) {
    uint32_t power = 1;
    while (exponent-- > 0) {
        power *= 10;
    }
    return power;
}

/* Multiplies the limbs from `first` up by `factor`, and adds `carry` to them. */
static void multiply_add(struct decimal *number, int first, uint32_t factor, uint64_t carry) {
    for (int i = first; i < number->count || carry != 0; i++) {
        if (i < number->count) {
            carry += (uint64_t)number->limbs[i] * factor;
        } else {
            number->count++;
        }
        number->limbs[i] = carry % LIMB;
        carry /= LIMB;
    }
}

static int digit_at(const struct decimal *number, long place) {
    long index = place - number->lowest;
    if (index < 0 || index >= number->count * LIMB_DIGITS) {
        return 0;
    }
    return number->limbs[index / LIMB_DIGITS] / power_of_ten(index % LIMB_DIGITS) % 10;
}

/* The place of the first digit that is not 0, or 0 if there is none. */
static int leading_place(const struct decimal *number) {
    for (int place = number->lowest + number->count * LIMB_DIGITS - 1; place >= number->lowest; place--) {
        if (digit_at(number, place) != 0) {
            return place;
        }
    }
    return 0;
}

/* Afterwards the digits from `last` up are the rounded number, and those below mean nothing. */
static void round_at(struct decimal *number, long last) {
    int next = digit_at(number, last - 1);
    bool up = next > 5 || (next == 5 && digit_at(number, last) % 2 == 1);
    for (long place = last - 2; next == 5 && !up && place >= number->lowest; place--) {
        up = digit_at(number, place) != 0;
    }
    if (up) {
        long index = last - number->lowest;
        multiply_add(number, index / LIMB_DIGITS, 1, power_of_ten(index % LIMB_DIGITS));
    }
}

/* Puts the digits from place `first` down to `last`, with the point after place `units`, and then the exponent. */
static void put_number(struct output *out, const struct conversion *how, const struct decimal *number, int first,
                       int units, long last, bool scientific) {
    for (long place = first; place >= last; place--) {
        put(out, '0' + digit_at(number, place));
        if (place == units && (place > last || how->alternate)) {
            put(out, '.');
        }
    }
    if (scientific) {
        int magnitude = units < 0 ? -units : units;
        put(out, isupper(how->letter) ? 'E' : 'e');
        put(out, units < 0 ? '-' : '+');
        for (int unit = magnitude >= 100 ? 100 : 10; unit > 0; unit /= 10) {
            put(out, '0' + magnitude / unit % 10);
        }
    }
}

static void format_finite(struct output *out, const struct conversion *how, const char *sign, struct decimal *number) {
    char style = tolower(how->letter);
    long precision = how->precision < 0 ? DEFAULT_PRECISION : how->precision;
    if (style == 'g' && precision > 0) {
        precision--; /* %g counts the leading digit too */
    }
    round_at(number, (style == 'f' ? 0 : leading_place(number)) - precision);

    int leading = leading_place(number);
    bool scientific = style == 'e' || (style == 'g' && (leading < -4 || leading > precision));
    int units = scientific ? leading : 0;
    int first = leading > units ? leading : units;
    long last = (style == 'f' ? 0 : leading) - precision;
    while (style == 'g' && !how->alternate && last < units && digit_at(number, last) == 0) {
        last++;
    }

    struct output measure = {0};
    put_number(&measure, how, number, first, units, last, scientific);
    long padding = __begin_field(out, how, sign, measure.length);
    put_number(out, how, number, first, units, last, scientific);
    __end_field(out, padding);
}

void __format_double(struct output *out, struct conversion *how, double value) {
    uint64_t bits = (union { double value; uint64_t bits; }){value}.bits;
    const char *sign = bits >> 63 ? "-" : how->plus;
    int exponent = bits >> FRACTION_BITS & MAX_EXPONENT;
    uint64_t mantissa = bits & ((1UL << FRACTION_BITS) - 1);

    if (exponent == MAX_EXPONENT) {
        how->zeros = false;
        long padding = __begin_field(out, how, sign, 3);
        for (const char *name = mantissa ? "nan" : "inf"; *name; name++) {
            put(out, isupper(how->letter) ? toupper(*name) : *name);
        }
        __end_field(out, padding);
        return;
    }

    if (exponent == 0) {
        exponent = 1; /* subnormal: no hidden bit */
    } else {
        mantissa |= 1UL << FRACTION_BITS;
    }
    exponent -= EXPONENT_BIAS + FRACTION_BITS;
    struct decimal number;
    number.count = number.lowest = 0;
    multiply_add(&number, 0, 1, mantissa);
    for (; exponent > 0; exponent--) {
        multiply_add(&number, 0, 2, 0);
    }
    for (; exponent < 0 && mantissa != 0; exponent++, number.lowest--) {
        multiply_add(&number, 0, 5, 0);
    }
    format_finite(out, how, sign, &number);
}
