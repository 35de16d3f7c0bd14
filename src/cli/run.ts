import { EXIT_CODES } from '../model/result.js'
import { version } from '../support/bundled.js'
import { codeOf, explain, Problem } from '../support/problem.js'
import { suggestion } from '../support/suggestion.js'
import { asksForHelp, columns, helpOf } from './command.js'
import { COMMANDS } from './commands.js'
import { warn } from './say.js'

export async function run(args: string[]): Promise<void> {
  // Whatever stops the process before the last line must not look like a pass.
  process.exitCode = EXIT_CODES.error
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      // A reader such as `head` has seen enough. The verdict stands.
      if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'EOF') process.exit(EXIT_CODES.error)
    })
  }
  try {
    process.exitCode = await dispatch(args)
  } catch (error) {
    warn(explain(error))
  }
}

async function dispatch([first, ...args]: string[]): Promise<number> {
  const say = (text: string): number => (process.stdout.write(text), 0)
  if (first === '--version' || first === '-v') return say(`${version()}\n`)
  const name = first === 'help' ? args[0] : first
  if (name === undefined || ['help', '--help', '-h'].includes(name)) return say(overview())
  if (name.startsWith('-'))
    throw new Problem(
      `the command comes before its flags, as in "ratchet COMMAND ${name}"; "ratchet --help" lists the commands`,
    )
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined
  if (!entry) throw new Problem(`unknown command "${name}"; ${suggestion(name, Object.keys(COMMANDS))}`)
  const command = (await entry.load()).default
  const wantsHelp = first === 'help' || asksForHelp(args, command.flags)
  return wantsHelp ? say(helpOf(name, entry.summary, command)) : command.run(args)
}

function overview(): string {
  return `Lets a code base only get better.

Usage: ratchet COMMAND [flags]

${columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]))}

"ratchet COMMAND --help" has the flags and an example.
Exit code 0: pass. 1: a ratchet failed. 2: something could not be done.
`
}
