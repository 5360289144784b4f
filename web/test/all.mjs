// The dashboard's unit tests. They are bundled with its source, and run in one process.

import './lib/globals.mjs';

import './comparisons.mjs';
import './form.mjs';
import './gates.mjs';
import './lists.mjs';
import './plots.mjs';
