export default {
  // Vite warns about each missing source map of an inlined package.
  logLevel: 'error',
  test: {
    include: ['__tests__/**/*.test.ts'],
    // It imports JSON in a way that only a bundler accepts.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    // Tests mostly wait for other processes.
    maxWorkers: '100%',
    globalSetup: '__tests__/support/bundle.ts',
    // Most tests start git and the bundle many times over, which a busy machine does slowly.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}
