import { appendFileSync, cpSync, readFileSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { shell } from '../harness/installed.js'
import { blocksIn } from '../harness/manual.js'
import { bundle, isWindows, scratch } from '../harness/process.js'
import { Repo } from '../harness/repo.js'

const GUIDE = 'docs/guide.md'
/** Commit ids differ with each edit of the example, and say nothing. */
const steady = (output) => output.replace(/\b(?=[a-f]*\d)[\da-f]{7}\b/g, '1a2b3c4')

test.skipIf(isWindows)('each command in the guide prints what the guide shows', async () => {
  const repo = new Repo()
  cpSync('docs/example', repo.dir, { recursive: true })
  symlinkSync(resolve('node_modules'), join(repo.dir, 'node_modules'))
  const bin = scratch()
  symlinkSync(bundle('cli/index.js'), join(bin, 'ratchet'))
  repo.init('-b', 'main').configure('user', { name: 'Test', email: 'test@example.com' })
  repo.commit()
  const env = {
    PATH: `${bin}:${process.env.PATH}`,
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  }

  const codes = []
  const followed = readFileSync(GUIDE, 'utf8').replace(/^```(.*)\n([^]*?)^```$/gm, (block, info, text) => {
    const [kind, ...words] = info.split(' ')
    const path = words.at(-1)
    if (kind === 'console') {
      const said = text.match(/(?<=^\$ ).*/gm).map((line) => {
        const { code, output } = shell(repo, `exec 2>&1; ${line}`, { env })
        if (code !== 0) codes.push(`${code} ${line}`)
        return `$ ${line}\n${steady(output)}`
      })
      return `\`\`\`console\n${said.join('')}\`\`\``
    }
    if (words[0] === '>>') appendFileSync(join(repo.dir, path), `\n${text}`)
    else if (path) repo.write({ [path]: text })
    return block
  })
  expect(codes).toEqual(['1 ratchet check', '1 ratchet check --all'])
  const [rule, workflow] = blocksIn(GUIDE, 'yaml').map((block) => parse(block))
  expect(parse(repo.read('ratchet.yml'))).toMatchObject(rule)
  const written = parse(repo.read('.github/workflows/ratchet.yml'))
  workflow.jobs.ratchets.steps.splice(1, 2)
  expect(workflow).toEqual(written)
  await expect(followed).toMatchFileSnapshot(`../../${GUIDE}`)
})
