/* fenv.h, which needs the operating system for its flags and traps. */
#include <fenv.h>
#include <float.h>
#include <setjmp.h>
#include <signal.h>

#include "tests/guests/check.h"

static volatile double zero, one = 1, three = 3, largest = DBL_MAX, result;
static volatile int code;
static sigjmp_buf escape;

static void check_flags(void)
{
    CHECK(fetestexcept(FE_ALL_EXCEPT) == 0 && fegetround() == FE_TONEAREST);
    result = one / zero;
    CHECK(fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO && feclearexcept(FE_ALL_EXCEPT) == 0);
    result = largest * three;
    CHECK(fetestexcept(FE_ALL_EXCEPT) == (FE_OVERFLOW | FE_INEXACT));

    fenv_t saved;
    CHECK(feholdexcept(&saved) == 0 && fetestexcept(FE_ALL_EXCEPT) == 0);
    CHECK(feraiseexcept(FE_INVALID) == 0 && feupdateenv(&saved) == 0);
    CHECK(fetestexcept(FE_ALL_EXCEPT) == (FE_INVALID | FE_OVERFLOW | FE_INEXACT));
}

static void check_rounding(void)
{
    CHECK(fesetround(FE_UPWARD) == 0 && feclearexcept(FE_ALL_EXCEPT) == 0);
    result = one / three;
    CHECK(fegetround() == FE_UPWARD && result == 0x1.5555555555556p-2);
    CHECK(fesetenv(FE_DFL_ENV) == 0);
    result = one / three;
    CHECK(result == 0x1.5555555555555p-2);
}

static void leave(int number, siginfo_t *info, void *context)
{
    (void)number, (void)context;
    code = info->si_code;
    siglongjmp(escape, 1);
}

static void check_traps(int precise_codes)
{
    CHECK(sigaction(SIGFPE, &(struct sigaction){.sa_sigaction = leave, .sa_flags = SA_SIGINFO},
                    NULL) == 0);
    CHECK(feenableexcept(FE_DIVBYZERO | FE_OVERFLOW) == 0);
    CHECK(fegetexcept() == (FE_DIVBYZERO | FE_OVERFLOW));
    result = zero / zero;
    if (!sigsetjmp(escape, 1))
        result = one / zero;
    CHECK(precise_codes ? code == FPE_FLTDIV : code != 0);
    if (!sigsetjmp(escape, 1))
        feraiseexcept(FE_OVERFLOW);
    CHECK(code == FPE_FLTOVF);
}

int main(int argc, char **argv)
{
    check_flags();
    check_rounding();
    check_traps(is_on_axpsim(argc, argv));
    puts("done");
    return 0;
}
