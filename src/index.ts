import nodeModule from 'node:module'

// The bundle's three entries. Each loads only what it needs.

export async function action(): Promise<void> {
  try {
    await (await import('./action/run.js')).run()
  } catch (error) {
    // The event is parsed while the libraries load, before the action can catch anything.
    const [{ explain }, { plain }] = await Promise.all([
      import('./support/problem.js'),
      import('./support/plain.js'),
    ])
    console.log(`::error::${plain(explain(error)).replaceAll('%', '%25')}`)
    process.exitCode = 1
  }
}

export async function cli(): Promise<void> {
  // Node 22 and later can keep compiled code between runs.
  ;(nodeModule as { enableCompileCache?: () => unknown }).enableCompileCache?.()
  await (await import('./cli/run.js')).run(process.argv.slice(2))
}

export async function worker(): Promise<void> {
  await (await import('./measure/tree/worker.js')).work()
}
