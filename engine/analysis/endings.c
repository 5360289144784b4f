#include "analysis/endings.h"

static void warn(TextList *warnings, size_t count, const char *of_one, const char *of_several)
{
    if (count)
        text_list_printf(warnings, "%zu %s", count, count == 1 ? of_one : of_several);
}

void endings_warn(const Endings *endings, TextList *warnings)
{
    warn(warnings, endings->nonzero_exit,
         "run's program exited with a code other than 0, so its figures may be those of an error.",
         "runs' programs exited with a code other than 0, so their figures may be those of an "
         "error.");
    warn(warnings, endings->cut_short,
         "run was cut short by budget.seconds. It covers only part of its program, and is left out "
         "of comparisons.",
         "runs were cut short by budget.seconds. They cover only part of their programs, and are "
         "left out of comparisons.");
    warn(warnings, endings->failed, "run failed.", "runs failed.");
    warn(warnings, endings->cancelled, "run was cancelled.", "runs were cancelled.");
    warn(warnings, endings->skipped, "combination is invalid, and was skipped.",
         "combinations are invalid, and were skipped.");
}
