/* The bit and byte manipulations that the instruction table's expressions are written in. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define BYTE_MASK UINT64_C(0xff)
#define WORD_MASK UINT64_C(0xffff)
#define LONG_MASK UINT64_C(0xffffffff)
#define QUAD_MASK UINT64_MAX

#define FLOAT_SIGN (UINT64_C(1) << 63)
#define FLOAT_FRACTION ((UINT64_C(1) << 52) - 1)
#define FPCR_WRITABLE (UINT64_MAX << 47)

/* BWX, FIX, CIX, MVI, precise traps, and prefetch with intent to modify. */
#define EV67_FEATURES UINT64_C(0x1307)
#define EV6_FAMILY 2

static inline uint64_t longword(uint64_t value)
{
    return (uint64_t)(int64_t)(int32_t)value;
}

/* The low and high quadwords of `value` shifted left by the byte offset in `address`. */
static inline uint64_t shift_low(uint64_t value, uint64_t address)
{
    return value << (address & 7) * 8;
}

static inline uint64_t shift_high(uint64_t value, uint64_t address)
{
    return value >> 1 >> (63 - (address & 7) * 8);
}

static inline uint64_t extract_low(uint64_t value, uint64_t address)
{
    return value >> (address & 7) * 8;
}

static inline uint64_t extract_high(uint64_t value, uint64_t address)
{
    return value << (-address & 7) * 8;
}

/* Widens each of the low eight bits to a byte. */
static inline uint64_t byte_mask(uint64_t bits)
{
    uint64_t own_bit = (bits & 0xff) * 0x0101010101010101 & 0x8040201008040201;
    return ((own_bit + 0x7f7f7f7f7f7f7f7f) >> 7 & 0x0101010101010101) * 0xff;
}

/* Bit i is set when byte i of `a` is at least byte i of `b`. */
static inline uint64_t compare_bytes(uint64_t a, uint64_t b)
{
    const uint64_t tops = 0x8080808080808080;
    uint64_t low_bits_at_least = (a | tops) - (b & ~tops);
    uint64_t at_least = ((a & ~b) | (~(a ^ b) & low_bits_at_least)) & tops;
    return at_least * 0x0002040810204081 >> 56;
}

static inline uint64_t pixel_error(uint64_t a, uint64_t b)
{
    uint64_t sum = 0;
    for (; a | b; a >>= 8, b >>= 8)
        sum += (a & 0xff) > (b & 0xff) ? (a & 0xff) - (b & 0xff) : (b & 0xff) - (a & 0xff);
    return sum;
}

/* Takes `count` bytes spaced `from` bits apart, and spaces them `to` bits apart. */
static inline uint64_t move_bytes(uint64_t value, unsigned count, unsigned from, unsigned to)
{
    uint64_t result = 0;
    for (unsigned i = 0; i < count; i++)
        result |= (value >> i * from & 0xff) << i * to;
    return result;
}

enum { LANES_SIGNED = 1, LANES_LARGER = 2 };

/* The smaller or larger of each pair of `width`-bit lanes. */
static inline uint64_t pick_lanes(uint64_t a, uint64_t b, unsigned width, unsigned how)
{
    uint64_t result = 0;
    for (unsigned at = 0; at < 64; at += width) {
        uint64_t lane = ((UINT64_C(1) << width) - 1) << at;
        uint64_t sign = how & LANES_SIGNED ? UINT64_C(1) << (at + width - 1) : 0;
        bool a_is_larger = ((a & lane) ^ sign) > ((b & lane) ^ sign);
        result |= (a_is_larger == !!(how & LANES_LARGER) ? a : b) & lane;
    }
    return result;
}

/* VAX numbers lie in memory with their most significant 16-bit word first. */
static inline uint64_t reverse_words(uint64_t value)
{
    value = value << 32 | value >> 32;
    return (value & 0x0000ffff0000ffff) << 16 | (value >> 16 & 0x0000ffff0000ffff);
}

/* Spreads 32 bits over a floating-point register, leaving bits 61 to 59 clear. */
static inline uint64_t longword_in_float(uint64_t bits)
{
    return (bits & 0xc0000000) << 32 | (bits & 0x3fffffff) << 29;
}

static inline uint64_t single_to_memory(uint64_t value)
{
    return (value >> 32 & 0xc0000000) | (value >> 29 & 0x3fffffff);
}

/* Widening an 8-bit exponent to 11 bits fills the gap with ones if it is small but not zero. */
static inline uint64_t vax_f_from_bits(uint64_t bits)
{
    unsigned exponent = bits >> 23 & 0xff;
    return longword_in_float(bits) | (exponent > 0 && exponent < 0x80 ? UINT64_C(7) << 59 : 0);
}

/* In IEEE format the largest exponent stays the largest too. */
static inline uint64_t single_from_memory(uint64_t bits)
{
    return vax_f_from_bits(bits) | ((bits >> 23 & 0xff) == 0xff ? UINT64_C(7) << 59 : 0);
}
