import { EXIT_CODES } from '../../model/result.js'
import { command, CONFIG_FLAG } from '../command.js'

export default command({
  flags: { config: CONFIG_FLAG },
  example: 'ratchet mcp --config tools/ratchet.yml',
  async run({ config }) {
    // The process lives on until the client closes standard input.
    await (await import('./server.js')).serve(config)
    return EXIT_CODES.pass
  },
})
