import { fork } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

const HOST = fileURLToPath(new URL('warm-host.js', import.meta.url))
/** Runs are short and the cores are busy, so helper threads and frequent collections only cost. */
const V8_FLAGS = ['--single-threaded-gc', '--min-semi-space-size=16']
const idle = new Set()

function startHost({ program, env }) {
  const host = fork(HOST, [program], { env, execArgv: V8_FLAGS, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] })
  host.on('exit', () => idle.delete(host))
  return host
}

/** What a stream carries up to the mark that ends a run, or up to its own end. `code` follows the mark. */
function readRun(stream, mark) {
  return new Promise((done) => {
    const ending = new RegExp(`${mark} (\\d+)\\n$`)
    let [text, tail] = ['', '']
    const finish = (result) => {
      stream.off('data', receive).off('end', end)
      done(result)
    }
    const end = () => finish({ text })
    const receive = (chunk) => {
      text += chunk
      tail = (tail + chunk).slice(-100)
      const [found, code] = ending.exec(tail) ?? []
      if (found) finish({ text: text.slice(0, -found.length), code: Number(code) })
    }
    stream.setEncoding('utf8').on('data', receive).on('end', end)
  })
}

/** Gives a run to a process that has the bundle compiled already. Each does one run at a time. */
export async function runWarm(job, hostOptions) {
  const [host = startHost(hostOptions)] = idle
  idle.delete(host)
  let running = true
  onTestFinished(() => void (running && host.kill()))

  const mark = randomUUID()
  host.send({ ...job, mark })
  const [stdout, stderr] = await Promise.all([readRun(host.stdout, mark), readRun(host.stderr, mark)])
  running = false
  // With no mark, the run crashed or called process.exit, and took its process along.
  const survived = stdout.code !== undefined
  if (survived) idle.add(host)
  else console.warn(`A warm process ended during a run.\n${stderr.text}`)
  return { code: survived ? stdout.code : await exitCodeOf(host), stdout: stdout.text, stderr: stderr.text }
}

function exitCodeOf(host) {
  const ended = host.exitCode !== null || host.signalCode !== null
  return ended ? host.exitCode : new Promise((done) => host.once('exit', done))
}
