/* A training input: the run's program and files, under another command line. */
#pragma once

#include "base/text_list.h"
#include "guest/guest.h"

typedef struct {
    TextList args;
    GuestSpec guest; /* borrows all else from the run's */
} TrainingInput;

/* Checks what can be known without the run's files. */
bool training_check(const char *command, Error *error);

/* The caller frees `input` even if this fails. */
bool training_prepare(TrainingInput *input, const char *command, const GuestSpec *guest,
                      Error *error);
void training_free(TrainingInput *input);
