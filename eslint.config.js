import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { importsOneWay } from './scripts/imports-one-way.js'

/** The folders of src/. Each imports only from those before it. */
const ORDER = ['support', 'model', 'repo', 'config', 'measure', 'compare', 'output', 'check', 'action', 'cli']

/** These compute and nothing else, so they import nothing that reads a disk, a repository or the network. */
const PURE = { compare: ['support', 'model'], output: ['support', 'model', 'compare'] }

export default defineConfig(
  { ignores: ['dist', 'docs/example'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/index.ts'],
    plugins: { local: { rules: { 'imports-one-way': importsOneWay(ORDER, PURE) } } },
    rules: { 'local/imports-one-way': 'error' },
  },
  {
    // The SDK marks its low-level server as deprecated to steer people to the one that needs zod schemas.
    files: ['src/cli/mcp/server.ts'],
    rules: { '@typescript-eslint/no-deprecated': 'off' },
  },
  {
    files: ['__tests__/**/*.ts'],
    extends: [typescript.configs.recommended],
  },
)
