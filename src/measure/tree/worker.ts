import { parentPort, workerData } from 'node:worker_threads'
import { type CountJob, countShare } from './count-share.js'
import { Scanner } from './scanner.js'

export async function work(): Promise<void> {
  const job = workerData as CountJob
  parentPort?.postMessage(await countShare(job, await Scanner.create(job.ratchets, job.context)))
}
