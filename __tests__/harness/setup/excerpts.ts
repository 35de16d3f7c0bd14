// GitHub's descriptions are tens of megabytes. They are cut down once, so that no worker has to hold them.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const read = (path) => JSON.parse(readFileSync(join('node_modules/@octokit', path), 'utf8'))

/** The operations on a repository, with only their bodies, and the schemas. */
function openapi() {
  const { paths, components } = read('openapi/generated/api.github.com.json')
  const bodies = ([method, { requestBody, responses }]) => [method, { requestBody, responses }]
  const kept = Object.entries(paths)
    .filter(([path]) => path.startsWith('/repos/'))
    .map(([path, operations]) => [path, Object.fromEntries(Object.entries(operations).map(bodies))])
  const schemas = {}
  const follow = (part) => {
    for (const [, name] of JSON.stringify(part).matchAll(/"#\/components\/schemas\/([^"/]+)/g))
      if (!schemas[name]) follow((schemas[name] = components.schemas[name]))
  }
  follow(kept)
  return { paths: Object.fromEntries(kept), components: { schemas } }
}

/** The first example of each event. */
function webhooks() {
  const events = read('webhooks-examples/api.github.com/index.json')
  return Object.fromEntries(events.map(({ name, examples }) => [name, examples[0]]))
}

/** A property that is itself called "description" has an object for its value. */
const withoutProse = (key, value) => (key === 'description' && typeof value === 'string' ? undefined : value)

export function writeExcerpts(folder) {
  writeFileSync(join(folder, 'openapi.json'), JSON.stringify(openapi(), withoutProse))
  writeFileSync(
    join(folder, 'graphql.json'),
    JSON.stringify(read('graphql-schema/schema.json'), withoutProse),
  )
  writeFileSync(join(folder, 'webhooks.json'), JSON.stringify(webhooks()))
}
