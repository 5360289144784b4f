/* Exact floating-point arithmetic in software, on numbers taken out of their register formats.
 * It is the same on every host. Exceptions accumulate in a Rounding as FPCR_ status bits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* IEEE single and double, VAX F, G and D, and quadword and longword integers. */
typedef enum { FORMAT_S, FORMAT_T, FORMAT_F, FORMAT_G, FORMAT_D, FORMAT_Q, FORMAT_L } FloatFormat;

/* The first four are in the order of the FPCR's dynamic field. VAX rounds ties away from zero. */
typedef enum { ROUND_CHOPPED, ROUND_DOWN, ROUND_NEAREST, ROUND_UP, ROUND_TIES_AWAY } RoundingMode;

typedef struct {
    RoundingMode mode;
    bool flush_to_zero; /* instead of giving a denormal result */
    uint64_t raised;
} Rounding;

/* The first three are in order of magnitude. A VAX reserved operand or dirty zero is a NaN. */
typedef enum { NUMBER_ZERO, NUMBER_FINITE, NUMBER_INFINITE, NUMBER_NAN } NumberKind;

/* A finite number is significand / 2^63 * 2^exponent, with the top bit set; the lowest bit also
 * stands for any that were lost below it. A NaN keeps its fraction at the top. */
typedef struct {
    NumberKind kind;
    bool negative;
    int exponent;
    uint64_t significand;
} Number;

Number number_unpack(uint64_t bits, FloatFormat format);
uint64_t number_pack(Number number, FloatFormat format, Rounding *rounding);

/* Rounds to the precision of a format, whatever the exponent. */
Number number_round(Number number, FloatFormat format, Rounding *rounding);

bool number_is_signalling(Number number);

/* The results are unrounded. */
Number number_add(Number a, Number b, Rounding *rounding);
Number number_multiply(Number a, Number b, Rounding *rounding);
Number number_divide(Number a, Number b, Rounding *rounding);
Number number_root(Number number, Rounding *rounding);

/* The NaN that an operation gives when either operand is one. */
Number number_propagate(Number a, Number b, Rounding *rounding);

/* Negative, zero or positive. Neither may be a NaN. */
int number_compare(Number a, Number b);
