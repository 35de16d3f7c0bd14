import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

const FRONT_ENDS = ['action', 'cli']

/** Imports run one way. Each stage is listed with the folders that it knows nothing of. */
const UNKNOWN_TO = {
  'model text git github config': ['compare', 'store', 'check', 'report'],
  measure: ['compare', 'store', 'check', 'report'],
  compare: ['store', 'check', 'report', 'github'],
  store: ['check', 'report'],
  report: ['store', 'check'],
}

function knowsNothingOf(files, folders, ignores = []) {
  // A selector cannot hold a slash. Unlike no-restricted-imports, it sees import() too.
  const path = String.raw`/^(\.\.?\x2f)+(${folders.join('|')})(\x2f|\.js$)/`
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType) Literal[value=${path}]`
  const message = `Imports run one way: this folder knows nothing of ${folders.join(', ')}.`
  return { files, ignores, rules: { 'no-restricted-syntax': ['error', { selector, message }] } }
}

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
  knowsNothingOf(['src/**/*.ts'], FRONT_ENDS, ['src/index.ts', 'src/{action,cli}/**']),
  Object.entries(UNKNOWN_TO).map(([stages, folders]) =>
    knowsNothingOf(
      stages.split(' ').map((stage) => `src/${stage}/**/*.ts`),
      [...folders, ...FRONT_ENDS],
    ),
  ),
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
