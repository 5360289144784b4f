/* Elementary functions that give the same bits on every host. Those of libm may differ in the last
 * digit between versions and processors; these use only operations that IEEE 754 defines exactly,
 * as it does sqrt. They are good to a few units in the last place. */
#pragma once

double portable_exp(double x);
double portable_log(double x); /* for x > 0 */
