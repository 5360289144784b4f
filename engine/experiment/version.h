/* Raise this whenever simulated numbers can change: stored results, profiles and checkpoints are
 * reused only within one version. A test of pinned results enforces it. */
#pragma once

#define ENGINE_VERSION "2"
