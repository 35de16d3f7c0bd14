import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import type { Stat } from '../../action/inputs.js'
import { check } from '../../check/check.js'
import { singleConfig } from '../../config/load.js'
import type { Report } from '../../measure/build/formats/format.js'
import { readable } from '../../measure/shell.js'
import { withMessages } from '../../model/outcome.js'
import { EXIT_CODES, type Result } from '../../model/result.js'
import { renderTerminal } from '../../output/terminal.js'
import { LIMITS, megabytes } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import { command } from '../command.js'
import { githubToken } from '../project/ci.js'
import { localJob } from '../project/job.js'
import { inProject } from '../project/project.js'
import { say } from '../say.js'
import { wantsColour } from '../screen.js'

const AT = 'ratchet stat'

export default command({
  operands: ['FILE|-'],
  flags: {
    name: { value: 'NAME', help: "The number's name; its status is ratchet/NAME" },
    regex: { value: 'REGEX', help: 'Its one group captures the number; the first match counts' },
    goal: { choices: ['increase', 'decrease', 'none'], help: 'The way it may move (none if left out)' },
  },
  example: String.raw`go tool cover -func=cover.out | ratchet stat - --name coverage --regex 'total:.*\s(\S+%)' --goal increase`,
  async run({ name, regex: capture, goal }, [file = '']) {
    if (name === undefined)
      throw new Problem('--name is missing; say what the number is, as in --name coverage')
    const stat: Stat = { name, file, capture, goal: goal ?? 'none' }
    await singleConfig(name, { file, capture, goal: stat.goal }, AT, { capture: '--regex' })
    if (file === '-') stat.input = await standardInput()

    const token = githubToken()
    const inWorkflow = process.env.GITHUB_ACTIONS === 'true'
    if (goal === undefined)
      say(['There is no --goal, so the goal is none: the number is shown, and cannot fail.'])
    if (inWorkflow && !token)
      say(['Neither GITHUB_TOKEN nor GH_TOKEN is set under "env:", so no status is read or posted.'])
    const result = inWorkflow && token ? await asAction(stat, token) : await locally(stat)
    return EXIT_CODES[result.outcome]
  },
})

async function standardInput(): Promise<Report> {
  const name = 'standard input'
  if (process.stdin.isTTY)
    throw new Problem(`${name}: nothing is piped in; put a command and "|" before ratchet`)
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk)
    if ((size += chunk.length) > LIMITS.reportBytes)
      throw new Problem(`${name}: past the limit of ${megabytes(LIMITS.reportBytes)}; pipe in less`)
  }
  return { name, text: readable(Buffer.concat(chunks)) }
}

async function asAction(stat: Stat, token: string): Promise<Result> {
  const [{ run }, { statInputs }] = await Promise.all([
    import('../../action/run.js'),
    import('../../action/inputs.js'),
  ])
  // The action has its step's summary to itself, and writes it anew. A command shares it with the rest of a script.
  const summary = process.env.GITHUB_STEP_SUMMARY
  const earlier = summary && existsSync(summary) ? readFileSync(summary, 'utf8') : ''
  const result = await run(() => statInputs(stat, token))
  if (summary && earlier) writeFileSync(summary, `${earlier}\n${readFileSync(summary, 'utf8')}`)
  return result
}

function locally({ name, file, capture, goal, input }: Stat): Promise<Result> {
  return inProject(async (project) => {
    const config = await singleConfig(name, { file: input ? file : project.named(file), capture, goal }, AT)
    const { githubOf } = await import('../project/remote.js')
    // With no store to read there is nothing to compare with, so a base that cannot be found must not matter.
    const git = (await githubOf(project.git)) && project.git
    const job = await localJob({ ...project, git }, config, { builds: true })
    const uncompared =
      'It is not compared: reading stored values takes GITHUB_TOKEN or GH_TOKEN, and a remote on GitHub.'
    const checked = await check({ ...job, fromFile: false, input })
    const remarks = !git && goal !== 'none' ? [uncompared] : []
    const result = withMessages(checked, { remarks, warnings: job.base?.warnings })
    process.stdout.write(renderTerminal(result, { colour: wantsColour() }))
    return result
  })
}
