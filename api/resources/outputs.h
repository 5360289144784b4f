/* What an experiment wrote: /v1/experiments/{id}/stdout, stderr, samples and files. */
#pragma once

#include "api/http/request.h"

Handler get_stdout, get_stderr, get_samples, get_file, list_files;
