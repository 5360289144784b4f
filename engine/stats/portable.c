#include "stats/portable.h"

#include <math.h>

/* log 2 in two parts; the first has so few bits that its multiples are exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* e^x = 2^k e^r with |r| <= log(2) / 2, and e^r by its Taylor series. */
double portable_exp(double x)
{
    if (!(fabs(x) < 750))
        return x < 0 ? 0 : x * INFINITY;
    double k = round(x * M_LOG2E);
    double r = x - k * LN2_HIGH - k * LN2_LOW;
    double sum = 1;
    for (int term = 16; term > 0; term--)
        sum = 1 + sum * r / term;
    return ldexp(sum, (int)k);
}

/* x = 2^k m with m near 1, and log m = 2 atanh((m - 1) / (m + 1)) by its series. */
double portable_log(double x)
{
    int k;
    double m = frexp(x, &k);
    if (m < M_SQRT1_2) {
        m *= 2;
        k--;
    }
    double s = (m - 1) / (m + 1);
    double sum = 0;
    for (int odd = 25; odd > 0; odd -= 2)
        sum = 1.0 / odd + sum * s * s;
    return k * LN2_HIGH + (2 * s * sum + k * LN2_LOW);
}
