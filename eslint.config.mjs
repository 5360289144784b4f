import js from '@eslint/js';
import globals from 'globals';

export default [
    { ignores: ['build/', 'data/'] },
    js.configs.recommended,
    {
        // The syntax and the globals that Node 18 has.
        languageOptions: { ecmaVersion: 2023, globals: globals.nodeBuiltin },
        rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' },
    },
];
