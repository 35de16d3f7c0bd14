import { dirname, relative, resolve, sep } from 'node:path'

const IMPORTS =
  'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType'

/**
 * An ESLint rule: a folder of src/ imports only from those before it in `order`, or from those that `only` lists for
 * it. It goes by where an import leads, and sees imports of types and `import()` too.
 */
export function importsOneWay(order, only) {
  return {
    create(context) {
      const folderOf = (path) => relative(resolve(context.cwd, 'src'), path).split(sep)[0]
      const own = folderOf(context.filename)
      if (!order.includes(own)) {
        const message = `Put this file in one of the folders of src/: ${order.join(', ')}.`
        return { Program: (node) => context.report({ node, message }) }
      }
      const allowed = [...(only[own] ?? order.slice(0, order.indexOf(own))), own]
      return {
        [IMPORTS]({ source }) {
          if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return
          const other = folderOf(resolve(dirname(context.filename), source.value))
          const message = `Imports run one way: ${own}/ may import only from ${allowed.join(', ')}.`
          if (!allowed.includes(other)) context.report({ node: source, message })
        },
      }
    },
  }
}
