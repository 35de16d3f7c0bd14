import { parseArgs } from 'node:util'
import { Problem } from '../support/problem.js'
import { suggestion } from '../support/suggestion.js'

/** One row of a command's table of flags, which gives both its parsing and its help. */
export interface Flag {
  help: string
  /** What the value is called in the help. A flag with neither this nor `choices` is a switch. */
  value?: string
  choices?: readonly string[]
  multiple?: boolean
  /** With `multiple`: one value may hold several, with commas between. */
  commas?: boolean
  short?: string
  /** For a switch: the one value that it may be given after `=`. */
  variant?: string
}

export type Flags = Readonly<Record<string, Flag>>

export type Values<F extends Flags> = {
  [Name in keyof F]: F[Name] extends { multiple: true }
    ? string[]
    : F[Name] extends { choices: readonly (infer Choice)[] }
      ? Choice | undefined
      : F[Name] extends { value: string }
        ? string | undefined
        : boolean
}

export interface Specification<F extends Flags> {
  /** As the help shows them: `FILE` is required and `[NAME]` is not. */
  operands?: readonly string[]
  flags: F
  example: string
  /** Resolves to the exit code. */
  run: (values: Values<F>, operands: string[]) => Promise<number>
}

export interface Command extends Omit<Specification<Flags>, 'run'> {
  run: (args: string[]) => Promise<number>
}

export const CONFIG_FLAG = { value: 'FILE', help: 'The configuration, if not ratchet.yml' } as const

export const ONLY_FLAG = { value: 'A,B', multiple: true, commas: true, help: 'Just these ratchets' } as const

export function command<const F extends Flags>(specification: Specification<F>): Command {
  const { operands: expected = [], flags, run } = specification
  return {
    ...specification,
    run(args) {
      const { values, operands } = parse(args, flags)
      const missing = expected.filter((operand) => !operand.startsWith('['))[operands.length]
      if (missing !== undefined)
        throw new Problem(`${missing} is missing; for example: ${specification.example}`)
      const extra = operands[expected.length]
      if (extra !== undefined)
        throw new Problem(`unexpected argument "${extra}"; for example: ${specification.example}`)
      return run(values as Values<F>, operands)
    },
  }
}

function takesValue({ value, choices }: Flag): boolean {
  return (value ?? choices) !== undefined
}

/** As a flag's value, or after `--`, `-h` is only text. */
export function asksForHelp(args: string[], flags: Flags): boolean {
  return tokensOf(args, flags).some(
    (token) => token.kind === 'option' && ['-h', '--help'].includes(args[token.index] ?? ''),
  )
}

type Token = NonNullable<ReturnType<typeof parseArgs>['tokens']>[number]

function tokensOf(args: string[], flags: Flags): Token[] {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, flag]) => [
      name,
      { type: takesValue(flag) ? 'string' : 'boolean', ...(flag.short && { short: flag.short }) } as const,
    ]),
  )
  // Not strict, so that the messages are ours.
  return parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true }).tokens
}

function parse(args: string[], flags: Flags): { values: Record<string, unknown>; operands: string[] } {
  const rows = Object.entries(flags)
  const tokens = tokensOf(args, flags)
  const values: Record<string, string[] | string | boolean | undefined> = Object.fromEntries(
    rows.map(([name, flag]) => [name, flag.multiple ? [] : takesValue(flag) ? undefined : false]),
  )
  const spellings = rows.map(([name]) => `--${name}`)
  for (const token of tokens) {
    if (token.kind !== 'option') continue
    const { name, rawName, value } = token
    const flag = Object.hasOwn(flags, name) ? flags[name] : undefined
    if (!flag) throw new Problem(`unknown flag "${rawName}"; ${suggestion(rawName, spellings)}`)
    if (!takesValue(flag) && value !== undefined && value !== flag.variant)
      throw new Problem(`${rawName} takes no value; leave out "=${value}"`)
    if (takesValue(flag) && value === undefined)
      throw new Problem(
        `${rawName} needs a value; write ${rawName}=${flag.value ?? flag.choices?.join('|') ?? ''}`,
      )
    // Any other value may start with dashes, but one of the command's own flags more likely follows a forgotten one.
    if (value !== undefined && !token.inlineValue && spellings.includes(value.replace(/=.*/s, ''))) {
      throw new Problem(
        `${rawName} needs a value, and ${value} is a flag; give one, or write ${rawName}=${value} if that is the value`,
      )
    }
    if (flag.choices && value !== undefined && !flag.choices.includes(value)) {
      throw new Problem(`${rawName} cannot be "${value}"; ${suggestion(value, flag.choices)}`)
    }
    const earlier = values[name]
    const given = flag.commas ? (value?.match(/[^,\s](?:[^,]*[^,\s])?/g) ?? []) : [value ?? '']
    values[name] = Array.isArray(earlier) ? [...earlier, ...given] : (value ?? true)
  }
  return { values, operands: tokens.flatMap((token) => (token.kind === 'positional' ? token.value : [])) }
}

export function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n')
}

export function helpOf(name: string, summary: string, { operands = [], flags, example }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, choices, short, variant, help }]) => {
    const long = `--${flag}${variant ? `[=${variant}]` : ''}`
    const spelling = [short && `-${short},`, long, value ?? (choices && flag.toUpperCase())]
      .filter(Boolean)
      .join(' ')
    return [spelling, choices ? `${help}: ${choices.join(', ')}` : help] as const
  })
  const usage = ['ratchet', name, ...operands, '[flags]'].join(' ')
  return `${summary}.\n\nUsage: ${usage}\n\n${columns([...rows, ['-h, --help', 'Show this help']])}\n\nExample:\n  ${example}\n`
}
