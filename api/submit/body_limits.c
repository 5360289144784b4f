#include "api/submit/body_limits.h"

#include "api/submit/service.h"

/* A form may have this many parts that are not input files, and spend this much on framing each. */
enum { MOST_FIELDS = 1000, FRAMING_OF_A_PART = 1024 };

static uint64_t add_saturating(uint64_t a, uint64_t b)
{
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static BodyLimit form_limit(const Limits *limits)
{
    uint64_t parts = add_saturating(limits->input_files, MOST_FIELDS);
    uint64_t framing = add_saturating(limits->json, parts * FRAMING_OF_A_PART);
    uint64_t size = add_saturating(add_saturating(limits->binary, limits->inputs), framing);
    return (BodyLimit){size, "binary plus inputs", parts};
}

BodyLimit definition_body(const Service *service, bool is_multipart)
{
    const Limits *limits = &service->limits;
    return is_multipart ? form_limit(limits) : (BodyLimit){limits->json, "json", 0};
}

BodyLimit json_body(const Service *service, bool is_multipart)
{
    (void)is_multipart;
    return definition_body(service, false);
}

BodyLimit file_body(const Service *service, bool is_multipart)
{
    const Limits *limits = &service->limits;
    if (is_multipart)
        return form_limit(limits);
    return limits->binary > limits->inputs ? (BodyLimit){limits->binary, "binary", 0}
                                           : (BodyLimit){limits->inputs, "inputs", 0};
}
