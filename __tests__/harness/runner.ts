import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'yaml'
import { TOKEN } from './hub.js'
import { byName, node, scratch, start } from './process.js'

const manifest = parse(readFileSync(new URL('../../action.yml', import.meta.url), 'utf8'))

function unescape(text) {
  return text.replace(/%(?:0A|0D|3A|2C|25)/g, decodeURIComponent)
}

/** The commands that a runner would obey in a log. */
export function commandsIn(log) {
  return log.split(/\r\n|\r|\n/).flatMap((line) => {
    const [, level, properties = '', message] = /^\s*::([\w-]+)(?: (.*?))?::(.*)$/.exec(line) ?? []
    if (!level) return line.includes('##[') ? [{ level: 'legacy command', message: line }] : []
    const pairs = properties
      .split(',')
      .filter(Boolean)
      .map((pair) => /^(\w+)=(.*)$/s.exec(pair).slice(1))
    const named = Object.fromEntries(
      pairs.map(([key, value]) => [key, /line|col/i.test(key) ? Number(value) : unescape(value)]),
    )
    return [{ level, ...named, message: unescape(message) }]
  })
}

/**
 * Runs the bundle as a runner does: inputs in the environment, and files for the event, outputs and summary.
 * `from` is the folder of another copy of the action.
 */
export async function runAction(
  hub,
  workspace,
  { name, payload, sha, ref },
  { inputs = {}, env = {}, fresh, from } = {},
) {
  const temp = scratch()
  const [event, output, summary] = ['event.json', 'output', 'summary'].map((file) => join(temp, file))
  writeFileSync(event, typeof payload === 'string' ? payload : JSON.stringify(payload))
  for (const file of [output, summary]) writeFileSync(file, '')
  const given = Object.entries({ ...manifest.inputs, ...inputs }).map(([input]) => {
    if (!manifest.inputs[input]) throw new Error(`action.yml has no input "${input}"`)
    const fallback = input === 'token' ? TOKEN : manifest.inputs[input].default
    return [`INPUT_${input.toUpperCase()}`, String(inputs[input] ?? fallback ?? '')]
  })
  hub.requests.length = 0
  const launch = (options) =>
    from ? node([join(from, manifest.runs.main)], options) : start('action', [], options)
  const run = await launch({
    fresh,
    cwd: workspace,
    env: {
      ...Object.fromEntries(given),
      CI: 'true',
      GITHUB_ACTIONS: 'true',
      GITHUB_API_URL: hub.url,
      GITHUB_SERVER_URL: hub.url,
      GITHUB_REPOSITORY: 'org/repo',
      GITHUB_WORKSPACE: workspace,
      GITHUB_EVENT_NAME: name,
      GITHUB_EVENT_PATH: event,
      GITHUB_SHA: sha,
      GITHUB_REF: ref,
      GITHUB_RUN_ID: '42',
      GITHUB_OUTPUT: output,
      GITHUB_STEP_SUMMARY: summary,
      RUNNER_TEMP: temp,
      ...env,
    },
  })
  const written = [...readFileSync(output, 'utf8').matchAll(/^(.+)<<(.+?)\r?\n([^]*?)\r?\n\2/gm)]
  const outputs = Object.fromEntries(written.map(([, key, , value]) => [key, value]))
  const json = outputs['results-file'] && JSON.parse(readFileSync(outputs['results-file'], 'utf8'))
  const log = run.stdout + run.stderr
  const commands = commandsIn(log)
  return {
    code: run.code,
    log,
    outputs,
    json,
    of: byName(json),
    summary: readFileSync(summary, 'utf8'),
    commands,
    /** The annotations that are on a file. */
    marks: commands.filter(({ file }) => file),
  }
}
