import { worker } from './lib/index.js'

await worker()
