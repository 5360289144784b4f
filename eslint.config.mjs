import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default [
    { ignores: ['build/', 'data/'] },
    js.configs.recommended,
    {
        // The syntax and the globals that Node 18 has.
        languageOptions: { ecmaVersion: 2023, globals: globals.nodeBuiltin },
        rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' },
    },
    {
        files: ['tests/**'],
        rules: {
            'no-restricted-properties': [
                'error',
                {
                    object: 'process',
                    property: 'kill',
                    message: 'Use signal() of tests/stress/processes.mjs, which spares strangers.',
                },
            ],
        },
    },
    // Parts of these run in the page.
    { files: ['tests/browser/**'], languageOptions: { globals: globals.browser } },
    ...typescript.config({
        files: ['web/src/**/*.{ts,tsx}'],
        extends: [typescript.configs.strictTypeChecked],
        languageOptions: { parserOptions: { project: 'web/tsconfig.json' } },
        rules: {
            '@typescript-eslint/explicit-function-return-type': [
                'error',
                { allowExpressions: true },
            ],
            '@typescript-eslint/no-confusing-void-expression': 'off',
            '@typescript-eslint/restrict-template-expressions': ['error', { allowBoolean: true }],
        },
    }),
];
