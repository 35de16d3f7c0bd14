// The process behind warm.ts. Each run gets its own arguments, environment, folder and instance of our modules,
// and ends when a process would: once nothing is left to wait for.
import { readdirSync, readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'

const program = pathToFileURL(process.argv[2])
const { default: load } = await import(program)
const home = process.cwd()
const streams = [process.stdout, process.stderr]

// While a compiled module is alive, V8 reuses its code for the same bytes.
const parsers = new URL('../ast/', program)
globalThis.compiledParsers = readdirSync(parsers)
  .filter((name) => name.endsWith('.wasm'))
  .map((name) => new WebAssembly.Module(readFileSync(new URL(name, parsers))))

// A finalizer must end with its run, as it would with its process. That of a parser which crashed can throw.
let currentRun
globalThis.FinalizationRegistry = class extends FinalizationRegistry {
  constructor(finalize) {
    const run = currentRun
    super((held) => run === currentRun && finalize(held))
  }
}

process.on('message', async ({ entry, argv, cwd, env, mark }) => {
  currentRun = mark
  for (const name of Object.keys(process.env)) delete process.env[name]
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value
  process.argv = [process.execPath, ...argv]
  process.chdir(cwd)

  // Node's exit code for a top-level await that never settles.
  let unsettled = 13
  process.channel.unref()
  process.once('beforeExit', () => {
    const code = process.exitCode ?? unsettled
    process.exitCode = currentRun = undefined
    // Windows cannot remove a folder that a process is in.
    process.chdir(home)
    process.channel?.ref()
    for (const stream of streams) stream.removeAllListeners('error').write(`${mark} ${code}\n`)
  })
  await load()[entry]()
  unsettled = 0
})
