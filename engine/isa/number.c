/* Arithmetic on unpacked numbers. */
#include "isa/number.h"

#include "guest/cpu.h"

typedef unsigned __int128 Wide;

#define QUIET_BIT (UINT64_C(1) << 63)

static Number special(NumberKind kind, bool negative)
{
    return (Number){.kind = kind, .negative = negative};
}

static Number invalid(Rounding *rounding)
{
    rounding->raised |= FPCR_INV;
    return (Number){.kind = NUMBER_NAN, .significand = QUIET_BIT};
}

/* The number value / 2^127 * 2^exponent, where the value is not zero. */
static Number normalised(bool negative, int exponent, Wide value)
{
    uint64_t high = value >> 64;
    int shift = high ? __builtin_clzll(high) : 64 + __builtin_clzll((uint64_t)value);
    value <<= shift;
    return (Number){NUMBER_FINITE, negative, exponent - shift,
                    (uint64_t)(value >> 64) | ((uint64_t)value != 0)};
}

static int compare_magnitudes(Number a, Number b)
{
    if (a.kind != b.kind || a.kind != NUMBER_FINITE)
        return (int)a.kind - (int)b.kind;
    if (a.exponent != b.exponent)
        return a.exponent - b.exponent;
    return (a.significand > b.significand) - (a.significand < b.significand);
}

int number_compare(Number a, Number b)
{
    if (a.kind == NUMBER_ZERO && b.kind == NUMBER_ZERO)
        return 0;
    int order = a.negative == b.negative ? compare_magnitudes(a, b) : 1;
    return a.negative ? -order : order;
}

bool number_is_signalling(Number number)
{
    return number.kind == NUMBER_NAN && !(number.significand & QUIET_BIT);
}

/* Of two NaNs, the architecture prefers the second. */
Number number_propagate(Number a, Number b, Rounding *rounding)
{
    if (number_is_signalling(a) || number_is_signalling(b))
        rounding->raised |= FPCR_INV;
    Number chosen = b.kind == NUMBER_NAN ? b : a;
    chosen.significand |= QUIET_BIT;
    return chosen;
}

Number number_add(Number a, Number b, Rounding *rounding)
{
    int order = compare_magnitudes(a, b);
    bool cancels = order == 0 && a.negative != b.negative;
    if (cancels && a.kind == NUMBER_INFINITE)
        return invalid(rounding);
    if (cancels)
        return special(NUMBER_ZERO, rounding->mode == ROUND_DOWN);

    Number larger = order >= 0 ? a : b;
    Number smaller = order >= 0 ? b : a;
    if (larger.kind == NUMBER_INFINITE || smaller.kind == NUMBER_ZERO)
        return larger;

    /* An addend this far below only decides which way the result rounds. */
    int distance = larger.exponent - smaller.exponent;
    Wide addend = (Wide)smaller.significand << 63 >> (distance < 70 ? distance : 70);
    Wide sum = (Wide)larger.significand << 63;
    return normalised(larger.negative, larger.exponent + 1,
                      a.negative == b.negative ? sum + addend : sum - addend);
}

Number number_multiply(Number a, Number b, Rounding *rounding)
{
    bool negative = a.negative != b.negative;
    bool has_zero = a.kind == NUMBER_ZERO || b.kind == NUMBER_ZERO;
    if (a.kind == NUMBER_INFINITE || b.kind == NUMBER_INFINITE)
        return has_zero ? invalid(rounding) : special(NUMBER_INFINITE, negative);
    if (has_zero)
        return special(NUMBER_ZERO, negative);
    return normalised(negative, a.exponent + b.exponent + 1, (Wide)a.significand * b.significand);
}

Number number_divide(Number a, Number b, Rounding *rounding)
{
    bool negative = a.negative != b.negative;
    if (a.kind == b.kind && a.kind != NUMBER_FINITE)
        return invalid(rounding);
    if (a.kind == NUMBER_FINITE && b.kind == NUMBER_ZERO)
        rounding->raised |= FPCR_DZE;
    if (a.kind != b.kind)
        return special(a.kind > b.kind ? NUMBER_INFINITE : NUMBER_ZERO, negative);

    Wide dividend = (Wide)a.significand << 63;
    uint64_t quotient = dividend / b.significand;
    bool inexact = (Wide)quotient * b.significand != dividend;
    return normalised(negative, a.exponent - b.exponent, (Wide)quotient << 64 | inexact);
}

Number number_root(Number number, Rounding *rounding)
{
    if (number.negative && number.kind != NUMBER_ZERO)
        return invalid(rounding);
    if (number.kind != NUMBER_FINITE)
        return number;

    int odd = number.exponent & 1;
    Wide square = (Wide)number.significand << (63 + odd);
    uint64_t root = 0;
    for (uint64_t bit = UINT64_C(1) << 63; bit; bit >>= 1) {
        uint64_t trial = root | bit;
        root = (Wide)trial * trial <= square ? trial : root;
    }
    return (Number){NUMBER_FINITE, false, (number.exponent - odd) / 2,
                    root | ((Wide)root * root != square)};
}
