#include "stats/distribution.h"

#include <math.h>

#include "stats/portable.h"

enum { BISECTIONS = 64, LARGEST_SUMMED_DEGREES = 200 };

/* P(|Z| <= z) = 2 phi(z) (z + z^3/3 + z^5/(3*5) + ...), whose terms are all positive. */
static double normal_within(double z)
{
    double sum = 0;
    double term = z;
    for (int odd = 3; sum + term != sum; odd += 2) {
        sum += term;
        term *= z * z / odd;
    }
    return sum * portable_exp(-z * z / 2) * M_2_SQRTPI * M_SQRT1_2;
}

double normal_critical(double confidence)
{
    double low = 0;
    double high = 8;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        *(normal_within(middle) < confidence ? &low : &high) = middle;
    }
    return high;
}

/* The angle of a point in the first quadrant: halved four times, then by the series of atan. */
static double angle_of(double sine, double cosine)
{
    double tangent = sine / (1 + cosine);
    for (int i = 0; i < 3; i++)
        tangent /= 1 + sqrt(1 + tangent * tangent);
    double sum = 0;
    for (int odd = 17; odd > 0; odd -= 2)
        sum = 1.0 / odd - sum * tangent * tangent;
    return 16 * tangent * sum;
}

/* P(|T| <= t) where t = sqrt(degrees) tan(angle): a finite series in the angle's cosine. */
static double student_within(double cosine, unsigned degrees)
{
    double sine = sqrt(1 - cosine * cosine);
    double sum = 0;
    double term = degrees % 2 ? cosine : 1;
    for (unsigned power = degrees % 2; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return degrees % 2 ? (angle_of(sine, cosine) + sine * sum) * M_2_PI : sine * sum;
}

/* Fisher's expansion in powers of 1 / degrees. */
static double student_from_normal(double z, double degrees)
{
    double square = z * z;
    double first = (square + 1) / 4;
    double second = ((5 * square + 16) * square + 3) / 96;
    double third = (((3 * square + 19) * square + 17) * square - 15) / 384;
    return z * (1 + (first + (second + third / degrees) / degrees) / degrees);
}

double student_critical(double confidence, uint64_t degrees)
{
    if (degrees > LARGEST_SUMMED_DEGREES)
        return student_from_normal(normal_critical(confidence), (double)degrees);
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
        double cosine = (low + high) / 2;
        *(student_within(cosine, (unsigned)degrees) > confidence ? &low : &high) = cosine;
    }
    return sqrt((double)degrees * (1 - high * high)) / high;
}
