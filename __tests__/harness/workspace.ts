import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const json = (data) => `${JSON.stringify(data)}\n`
const NEEDS = { db: [], ui: ['db'], web: ['ui'] }

/**
 * Three packages in a chain, and one with no script. The logs in runner-logs were recorded on this layout,
 * with a type checker that fails on the first line of the packages that each test names.
 */
export function workspace({ scripts = { typecheck: 'tsc', lint: 'lint' }, range = '*', root = {} } = {}) {
  const packages = Object.entries(NEEDS).flatMap(([name, needs]) => {
    const dependencies = Object.fromEntries(needs.map((other) => [`@acme/${other}`, range]))
    return [
      [
        `packages/${name}/package.json`,
        json({ name: `@acme/${name}`, version: '1.0.0', scripts, dependencies }),
      ],
      [`packages/${name}/src/index.ts`, `export const ${name}: number = 1\n`],
    ]
  })
  return {
    'package.json': json({ name: 'root', private: true, workspaces: ['packages/*'], ...root }),
    'packages/cfg/package.json': json({ name: '@acme/cfg', version: '1.0.0' }),
    'README.md': 'Acme\n',
    ...Object.fromEntries(packages),
  }
}

export function runnerLog(name) {
  return readFileSync(join(import.meta.dirname, 'runner-logs', `${name}.txt`), 'utf8')
}

/** A package's source with these lines after its first. */
export function source(name, ...lines) {
  return { [`packages/${name}/src/index.ts`]: [`export const ${name}: number = 1`, ...lines, ''].join('\n') }
}

/** An earlier step that lints only these packages. A line that holds `bad` is a finding, and `lost` one with no file. */
export function linting(...names) {
  return (repo) => {
    for (const name of names) {
      const lines = repo.read(`packages/${name}/src/index.ts`).split('\n')
      const found = lines.flatMap((text, at) => {
        if (text.includes('lost')) return `${text} is nowhere\n`
        return text.includes('bad') ? `src/index.ts:${at + 1}:1: ${text} is bad\n` : []
      })
      repo.write({ [`packages/${name}/lint.log`]: found.join('') })
    }
  }
}

/** An earlier step that tests only these packages. A line that holds `bad` did not run. */
export function testing(...names) {
  return (repo) => {
    for (const name of names) {
      const lines = repo.read(`packages/${name}/src/index.ts`).trimEnd().split('\n')
      const hits = lines.map((text, at) => `DA:${at + 1},${Number(!text.includes('bad'))}\n`)
      repo.write({
        [`packages/${name}/coverage/lcov.info`]: `SF:src/index.ts\n${hits.join('')}end_of_record\n`,
      })
    }
  }
}
