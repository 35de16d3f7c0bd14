import { availableParallelism } from 'node:os'

const SLOW = '__tests__/**/*.slow.test.ts'

export default ({ mode }) => ({
  // Vite warns about each missing source map of an inlined package.
  logLevel: 'error',
  test: {
    include: [mode === 'slow' ? SLOW : '__tests__/**/*.test.ts'],
    exclude: mode === 'slow' ? [] : [SLOW],
    // It imports JSON in a way that only a bundler accepts.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    // Tests mostly wait for other processes.
    maxWorkers: availableParallelism() + 1,
    // Files share a worker's modules, and with them its warm processes and compiled schemas.
    isolate: false,
    globalSetup: '__tests__/harness/setup/index.ts',
    provide: { realBuild: mode === 'slow' },
    // Most tests start git and the bundle many times over, which a busy machine does slowly.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
