#include "policy/registry.h"

#define KIND_OF(name) &name##_policy.kind,
const VariantKind *const policy_kinds[] = {EACH_POLICY(KIND_OF) NULL};
