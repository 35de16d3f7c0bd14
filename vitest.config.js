export default { test: { include: ['__tests__/**/*.test.ts'] } }
