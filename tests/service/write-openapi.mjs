// `make openapi`: rewrites openapi.yaml.

import { writeFileSync } from 'node:fs';

import { bundledSpecText } from './lib/bundle.mjs';

writeFileSync('openapi.yaml', bundledSpecText());
