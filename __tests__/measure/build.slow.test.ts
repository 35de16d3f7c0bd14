import { expect, test } from 'vitest'
import { measure } from '../harness/measure.js'
import { Repo, rules } from '../harness/repo.js'

test('an expression that never ends is stopped with its ratchet and file named, and the others are still counted', async () => {
  const text = `${'a'.repeat(60)}!\n`
  const slow = Repo.create({
    ...rules({ slow: { pattern: '(a+)+$' }, quick: { text: '!' } }),
    'x.txt': text,
    'y.txt': text,
  })
  const [{ code, of }, captured] = await Promise.all([
    slow.check(),
    measure({ file: 'x.txt', capture: '(a+)+$' }, { 'x.txt': text }),
  ])
  expect([code, of.slow.value, of.quick.value]).toEqual([2, null, 2])
  expect(of.slow.error).toContain('x.txt: took more than 10 s')
  expect(captured.error).toContain('x.txt: "capture" took more than 10 s')
})
