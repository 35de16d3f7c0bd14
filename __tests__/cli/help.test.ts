import { expect, test } from 'vitest'
import { COMMANDS } from '../../src/cli/commands.js'
import { Repo } from '../harness/repo.js'

test.each(Object.keys(COMMANDS))('"%s --help" gives an example', async (name) => {
  expect(await new Repo().cli([name, '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(new RegExp(`Example:\\n.*ratchet ${name}`)),
  })
})
