/* The C headers that users build their programs and modules against. */
#pragma once

#include "api/http/request.h"

Handler get_marks_header, get_module_header;
