/* The files that a run leaves: the guest's and the policy's, which share one folder. */
#pragma once

#include "experiment/run.h"

/* Hands each to host->written_file. Where the guest has used a name, the policy's file gets
 * underscores before its own, so that neither is lost. */
void files_deliver(const Guest *guest, const TextMap *policy_files, const RunHost *host);
