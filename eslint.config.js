import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import noImportCircle from './scripts/no-import-circle.js';

// Imports point down this list only.
const LAYERS = [
  'apps/cli',
  'apps/console',
  'apps/api',
  'apps/deployer',
  'libs/client',
  'libs/relay',
  'libs/read-model',
  'libs/event-log',
  'libs/contract',
  'libs/rambase',
  'libs/catalog',
  'libs/runtime',
];
const nameOf = (layer) => layer.split('/')[1];

function importRules(layer, index) {
  const notBelow = LAYERS.slice(0, index + 1).map(nameOf);
  const patterns = [
    { regex: `^#(${notBelow.join('|')})(/.*)?$`, message: 'Imports point down the layers only.' },
    { regex: '^\\.\\./.*\\b(src|test)/', message: 'Import another layer by its #name.' },
  ];
  if (layer === 'apps/api') patterns.push({ regex: '^#client$', message: 'Take what is published from #contract.' });
  if (layer === 'libs/catalog') patterns.push({ regex: '^[^.]', message: 'The rules depend on nothing.' });

  // no-restricted-imports does not look at import().
  const lazyImports = patterns.map(({ regex, message }) => ({
    selector: `:matches(ImportExpression, TSImportType)[source.value=/${regex.replaceAll('/', '\\x2f')}/]`,
    message,
  }));
  return {
    files: [`${layer}/**`],
    ignores: ['**/*.spec.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'no-restricted-syntax': ['error', ...lazyImports] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'data', '.cache'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { URL: 'readonly', console: 'readonly', fetch: 'readonly' } } },
  {
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: ['**/*.spec.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_$' }] } },
  {
    plugins: { rolebook: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'rolebook/no-import-circle': ['error', 'files'] },
  },
  {
    files: ['{apps,libs}/**'],
    ignores: ['**/*.spec.ts'],
    rules: { 'rolebook/no-import-circle': ['error', 'folders'] },
  },
  LAYERS.map(importRules),
  {
    files: ['libs/catalog/**'],
    ignores: ['**/*.spec.ts'],
    rules: {
      'no-restricted-globals': ['error', 'Date', 'process', 'crypto', 'performance', 'fetch', 'setTimeout'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
