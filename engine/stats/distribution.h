/* Critical values of two-sided intervals: the x with P(|X| <= x) = confidence, for a confidence
 * from 0 to 1 - 10^-9. */
#pragma once

#include <stdint.h>

double normal_critical(double confidence);

/* Student's t, with at least one degree of freedom. */
double student_critical(double confidence, uint64_t degrees);
