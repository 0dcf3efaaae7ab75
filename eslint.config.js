import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Lowest first. A layer imports only from the rows above its own. */
const layers = [
  ['wasm'],
  ['formulas', 'linalg'],
  ['cases'],
  ['mesh'],
  ['fem'],
  ['stepping'],
  ['physics'],
  ['methods'],
  ['toolkit'],
  ['analysis', 'tables'],
  ['runs'],
  ['views'],
  ['measurements'],
];
const lastPortableRow = layers.findIndex((row) => row.includes('toolkit'));

const layerRules = layers.flatMap((row, index) => {
  const higher = [...layers.slice(index + 1).flat(), 'kernel', 'cli', 'widgets'];
  const portable = index <= lastPortableRow;
  const patterns = [
    { regex: `^(\\.\\./)+(${higher.join('|')})/`, message: 'Imports run one way: see docs/architecture.md.' },
    ...(portable ? [{ regex: '^node:', message: 'The solver also runs in a browser.' }] : []),
  ];
  return row.map((layer) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      ...(portable && { 'no-restricted-globals': ['error', 'process', 'Buffer', 'document', 'window'] }),
    },
  }));
});

export default tseslint.config(
  { ignores: ['dist', 'site', '.venv', '.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['{src,kernel,cli,widgets,bench}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  layerRules,
);
