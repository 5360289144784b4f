/* A short experiment on a binary in memory, for the targets that need a whole run. */
#pragma once

#include "tests/support/trial.h"

/* Its whole state is a few kilobytes. */
#define SMALL_MACHINE                                                                   \
    "config=inorder config.l1i=1KB config.l1d=1KB config.l2=4KB config.itlb.entries=4 " \
    "config.dtlb.entries=4 config.branch=combined config.branch.btb_entries=16 "        \
    "config.branch.pattern_entries=64 "                                                 \
    "config.branch.chooser_entries=16 "

/* The settings are those of definition_with. A failure must have a message. */
Trial fuzz_experiment(Bytes binary, const char *settings, Store store, bool interpret);

/* The same, where the settings name the module by this digest. */
#define FUZZ_MODULE "sha256:1111111111111111111111111111111111111111111111111111111111111111"
Trial fuzz_with_module(Bytes binary, Bytes module, const char *settings);
