import { describe, expect, test } from 'vitest'
import { HONEST, verdictOn, WEAKER } from '../harness/weakening.js'

describe.each(Object.entries(WEAKER))('checks/%s', (rule, changes) => {
  test.each(changes.map(([change, words]) => [words, change]))('%#: %s', async (words, change) => {
    expect(await verdictOn(change)).toEqual({
      rules: [`checks/${rule}`],
      said: expect.stringContaining(words),
    })
  })
})

test.each(HONEST)('nothing gets weaker when %s', async (_, change) => {
  expect(await verdictOn(change)).toEqual({ rules: [], said: '' })
})
