import { expect, test } from 'vitest'
import { fingerprintOf } from '../../src/model/fingerprint.js'
import { digest } from '../../src/support/digest.js'

test.each([
  [{ finder: 'ast' }, false],
  [{ finder: 'ast', include: 'src' }, false],
  [{ finder: 'ast', include: ['*.ts', '*.{js,rb}'] }, false],
  [{ finder: 'text', skip: 'comments', include: '*.php' }, false],
  [{ finder: 'ast', include: ['src/**/*.{ts,tsx}', '!old'] }, true],
  [{ finder: 'files', skip: 'comments', files: '*.go' }, true],
  [{ finder: 'text' }, true],
])('a total stored for %j before these languages were read still holds: %s', (definition, holds) => {
  const released = digest(JSON.stringify([definition, 2, 'a', false, []]))
  const ratchet = { kind: 'tree', name: 'a', definition, policy: { goal: 'decrease' } }
  expect(fingerprintOf(ratchet, { unscanned: [], inline: false }) === released).toBe(holds)
})
