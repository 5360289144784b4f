// `make openapi`: rewrites the generated part of openapi.yaml.

import { writeFileSync } from 'node:fs';

import { regeneratedSpecText } from './lib/openapi.mjs';

writeFileSync('openapi.yaml', regeneratedSpecText());
