/* Unpacks numbers from their register formats, and rounds them back in. */
#include "guest/cpu.h"
#include "isa/bits.h"
#include "isa/number.h"

/* S and F values lie in a register as T and G do, with the low bits of the fraction clear. */
typedef struct {
    unsigned precision;     /* bits of significand, the hidden one included */
    unsigned fraction_bits; /* of the register's fraction field */
    int bias;
    int lowest, highest; /* exponents of normal numbers */
    bool ieee;
} Layout;

static const Layout layouts[] = {
    [FORMAT_S] = {24, 52, 1023, -126, 127, true},  [FORMAT_T] = {53, 52, 1023, -1022, 1023, true},
    [FORMAT_F] = {24, 52, 1025, -128, 126, false}, [FORMAT_G] = {53, 52, 1025, -1024, 1022, false},
    [FORMAT_D] = {56, 55, 129, -128, 126, false},
};

#define TOP_BIT (UINT64_C(1) << 63)
#define IEEE_INFINITY (UINT64_C(0x7ff) << 52)

static Number scaled(bool negative, uint64_t significand, int exponent)
{
    if (significand == 0)
        return (Number){.kind = NUMBER_ZERO, .negative = negative};
    int shift = __builtin_clzll(significand);
    return (Number){NUMBER_FINITE, negative, exponent - shift, significand << shift};
}

Number number_unpack(uint64_t bits, FloatFormat format)
{
    bool negative = bits >> 63;
    if (format == FORMAT_Q)
        return scaled(negative, negative ? -bits : bits, 63);

    const Layout *layout = &layouts[format];
    int exponent = (int)((bits & ~FLOAT_SIGN) >> layout->fraction_bits);
    uint64_t fraction = bits << (64 - layout->fraction_bits);
    if (exponent == 0 && layout->ieee)
        return scaled(negative, fraction >> 1, layout->lowest);
    if (exponent == 0)
        return (Number){.kind = bits ? NUMBER_NAN : NUMBER_ZERO};
    if (exponent == 0x7ff && layout->ieee)
        return (Number){fraction ? NUMBER_NAN : NUMBER_INFINITE, negative, 0, fraction};
    return (Number){NUMBER_FINITE, negative, exponent - layout->bias, TOP_BIT | fraction >> 1};
}

/* The significand without its lowest `dropped` bits, of which there is at least one, rounded. */
static uint64_t drop_bits(Number number, int dropped, Rounding *rounding)
{
    unsigned __int128 wide = (unsigned __int128)number.significand << 64;
    wide = dropped <= 64 ? wide >> dropped : 1;
    uint64_t kept = wide >> 64;
    uint64_t rest = (uint64_t)wide;
    if (rest == 0)
        return kept;

    rounding->raised |= FPCR_INE;
    switch (rounding->mode) {
    case ROUND_NEAREST:
        return kept + (rest > TOP_BIT || (rest == TOP_BIT && kept & 1));
    case ROUND_TIES_AWAY:
        return kept + (rest >= TOP_BIT);
    case ROUND_DOWN:
        return kept + number.negative;
    case ROUND_UP:
        return kept + !number.negative;
    case ROUND_CHOPPED:
        break;
    }
    return kept;
}

Number number_round(Number number, FloatFormat format, Rounding *rounding)
{
    if (number.kind != NUMBER_FINITE)
        return number;
    int dropped = 64 - (int)layouts[format].precision;
    return scaled(number.negative, drop_bits(number, dropped, rounding), number.exponent + dropped);
}

static uint64_t pack_normal(Number number, const Layout *layout)
{
    return (uint64_t)number.negative << 63 |
           (uint64_t)(number.exponent + layout->bias) << layout->fraction_bits |
           number.significand << 1 >> (64 - layout->fraction_bits);
}

static uint64_t pack_overflow(bool negative, const Layout *layout, Rounding *rounding)
{
    rounding->raised |= FPCR_OVF | FPCR_INE;
    RoundingMode outwards = negative ? ROUND_DOWN : ROUND_UP;
    if (layout->ieee && (rounding->mode == ROUND_NEAREST || rounding->mode == outwards))
        return (uint64_t)negative << 63 | IEEE_INFINITY;
    uint64_t all_ones = UINT64_MAX << (64 - layout->precision);
    return pack_normal((Number){NUMBER_FINITE, negative, layout->highest, all_ones}, layout);
}

/* Packs an IEEE number below the normal range. It underflows if it is inexact, and would still be
 * below that range after rounding to full precision. */
static uint64_t pack_denormal(Number number, FloatFormat format, Rounding *rounding)
{
    const Layout *layout = &layouts[format];
    uint64_t sign = (uint64_t)number.negative << 63;
    if (rounding->flush_to_zero)
        return sign;

    Rounding own = {.mode = rounding->mode};
    int dropped = 64 - (int)layout->precision + layout->lowest - number.exponent;
    uint64_t fraction = drop_bits(number, dropped, &own);
    if (own.raised && number_round(number, format, &own).exponent < layout->lowest)
        own.raised |= FPCR_UNF;
    rounding->raised |= own.raised;
    return sign | (format == FORMAT_S ? single_from_memory(fraction) : fraction);
}

static uint64_t pack_finite(Number number, FloatFormat format, Rounding *rounding)
{
    const Layout *layout = &layouts[format];
    if (layout->ieee && number.exponent < layout->lowest)
        return pack_denormal(number, format, rounding);

    number = number_round(number, format, rounding);
    if (number.exponent > layout->highest)
        return pack_overflow(number.negative, layout, rounding);
    if (number.exponent < layout->lowest) {
        rounding->raised |= FPCR_UNF;
        return 0;
    }
    return pack_normal(number, layout);
}

/* A number that is too large gives the low 64 bits of its true value. */
static uint64_t pack_quadword(Number number, Rounding *rounding)
{
    if (number.kind != NUMBER_FINITE) {
        rounding->raised |= number.kind == NUMBER_ZERO ? 0 : FPCR_INV;
        return 0;
    }
    uint64_t magnitude = 0;
    int excess = number.exponent - 63;
    if (excess < 0)
        magnitude = drop_bits(number, -excess, rounding);
    else if (excess < 64)
        magnitude = number.significand << excess;
    if (excess > 0 || magnitude > (uint64_t)INT64_MAX + number.negative)
        rounding->raised |= FPCR_IOV | FPCR_INE;
    return number.negative ? -magnitude : magnitude;
}

static uint64_t pack_longword(Number number, Rounding *rounding)
{
    uint64_t value = pack_quadword(number, rounding);
    if (value != longword(value))
        rounding->raised |= FPCR_IOV | FPCR_INE;
    return longword_in_float(value);
}

uint64_t number_pack(Number number, FloatFormat format, Rounding *rounding)
{
    if (format == FORMAT_Q)
        return pack_quadword(number, rounding);
    if (format == FORMAT_L)
        return pack_longword(number, rounding);
    if (number.kind == NUMBER_FINITE)
        return pack_finite(number, format, rounding);

    /* VAX has one zero, and its other special results always trap. */
    const Layout *layout = &layouts[format];
    if (!layout->ieee)
        return 0;
    uint64_t sign = (uint64_t)number.negative << 63;
    if (number.kind == NUMBER_ZERO)
        return sign;
    uint64_t payload = number.significand & UINT64_MAX << (65 - layout->precision);
    return sign | IEEE_INFINITY | payload >> 12;
}
