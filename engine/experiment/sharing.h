/* What one run can do for others: store a profile or a library, or be their reference. */
#pragma once

#include "experiment/definition.h"

enum { SHARE_COUNT = 2 };

/* Sets hashes in which runs agree if the first of them stores what the others need, the one that
 * shares most first. It leaves those that do not apply as they are. */
void definition_shares(const Definition *definition, const Identities *identities,
                       const Limits *limits, Digest shares[SHARE_COUNT]);

/* Whether it is `detailed`, with no budget to cut it short. */
bool definition_is_exhaustive(const Definition *definition);
