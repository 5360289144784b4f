/* What this engine offers, as JSON that the caller owns. */
#pragma once

#include "base/json.h"

/* [{name, description, default, options}], where `options` is a JSON Schema. */
cJSON *catalogue_policies(void);

/* [{name, description, default, config}], where `config` has every option filled in. */
cJSON *catalogue_presets(void);

/* The JSON Schema of a definition, with the machine's options under properties.config. */
cJSON *catalogue_definition_schema(void);
