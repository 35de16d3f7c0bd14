import type { CreateFinder } from './finder.js'

/** The globs have done the work by the time a file gets here. */
export const createFiles: CreateFinder = () => ({
  pathsOnly: true,
  find: ({ path }) => [{ start: 0, end: 0, text: path, placeless: true }],
})
