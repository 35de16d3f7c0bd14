const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

const pending: (() => void)[] = []

/**
 * Has `undo` run if a signal ends the process before the returned function is called.
 * The latest goes first, so a command is stopped before the folder that it writes in is removed.
 */
export function onInterrupt(undo: () => void): () => void {
  if (pending.push(undo) === 1) for (const signal of SIGNALS) process.on(signal, interrupted)
  return () => {
    if (pending.includes(undo)) pending.splice(pending.indexOf(undo), 1)
    if (pending.length === 0) stopListening()
  }
}

function interrupted(signal: NodeJS.Signals): void {
  try {
    // Still listening, so that a second Ctrl-C does not cut the cleaning short.
    for (const undo of pending.splice(0).reverse()) undo()
  } finally {
    stopListening()
    process.kill(process.pid, signal)
  }
}

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, interrupted)
}
