/* Stored results are reused within one engine version, so its numbers must never change. */
#include <stdio.h>

#include "experiment/presets.h"
#include "experiment/version.h"
#include "policy/registry.h"
#include "tests/support/expect.h"
#include "tests/support/golden.h"
#include "tests/support/trial.h"

#define PINNED "tests/unit/experiment/pinned.txt"
#define HEADING "engine version " ENGINE_VERSION "\n"

/* Adds a line with the settings, and a hash of every statistic and sample. */
static void pin(Buffer *lines, const char *guest, const char *settings)
{
    Trial trial = trial_run((TrialSpec){guest, .settings = settings});
    char *statistics = trial_statistics(&trial);
    buffer_printf(lines, "%s %s: CPI %.6f, all %.16s\n", guest, settings,
                  trial_number(&trial, "cpi.value"), hash_bytes(bytes_of_text(statistics)).hex);
    free(statistics);
    trial_free(&trial);
}

static void pin_all(Buffer *lines)
{
    char settings[128];
    for (const VariantKind *const *kind = policy_kinds; *kind; kind++) {
        snprintf(settings, sizeof settings, "policy=%s budget.instructions=300K", (*kind)->name);
        pin(lines, "mixed", settings);
    }
    for (const Preset *preset = presets; preset->name; preset++) {
        snprintf(settings, sizeof settings, "policy=detailed config=%s region.length=300K",
                 preset->name);
        pin(lines, "mixed", settings);
    }
    pin(lines, "mixed",
        "policy=smarts config.l1d.prefetcher=stride config.l1d.replacement=random "
        "config.branch=gshare "
        "region.skip=1M region.warm=true budget.instructions=300K");
    pin(lines, "two_phases", "policy=smarts budget.error=12% seed=3");
    pin(lines, "mixed", "config=wide8 budget.error=5% seed=2");
}

/* A case may come or go within a version, but one that stays must keep its numbers. */
static void assert_unchanged(const char *pinned, const char *lines)
{
    for (const char *line = lines; *line; line = strchr(line, '\n') + 1) {
        char *name = alloc_format("\n%.*s:", (int)strcspn(line, ":"), line);
        const char *kept = strstr(pinned, name);
        free(name);
        int length = (int)strcspn(line, "\n");
        if (kept && strncmp(kept + 1, line, (size_t)length) != 0)
            fail_msg(
                "Simulated numbers have changed:\n%.*s\nIf that is meant, raise ENGINE_VERSION "
                "and run `make renew`.",
                length, line);
    }
}

TEST(results_change_only_with_the_engine_version)
{
    Buffer lines = {0};
    buffer_append_text(&lines, HEADING);
    pin_all(&lines);
    char *pinned = golden_read(PINNED);
    if (strncmp(pinned, HEADING, strlen(HEADING)) == 0)
        assert_unchanged(pinned, buffer_text(&lines) + strlen(HEADING));
    golden_expect(PINNED, buffer_text(&lines));
    free(pinned);
    buffer_free(&lines);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_change_only_with_the_engine_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
