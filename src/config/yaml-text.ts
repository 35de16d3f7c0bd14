import { Document, isSeq, Scalar, visit } from 'yaml'

export interface Layout {
  /** One line, as between braces. */
  flow?: boolean
  indent?: number
  /** Escapes every other character, for a file whose code page is not known. */
  ascii?: boolean
}

/** Data as a person would write it in ratchet.yml: single quotes, short lists on one line, nothing folded. */
export function yamlText(data: unknown, { flow = false, indent = 2, ascii = false }: Layout = {}): string {
  const document = new Document(flow ? [data] : data, { aliasDuplicateObjects: false })
  visit(document, {
    Collection(_, node) {
      node.flow =
        flow || (isSeq(node) && JSON.stringify(node).length <= 80 && !/\\n/.test(JSON.stringify(node)))
    },
    Scalar(_, node) {
      if (typeof node.value !== 'string') return
      const printable = !(ascii ? /[^\n -~]/ : /[^\n\P{Cc}]/u).test(node.value)
      if (!flow && printable && /^\S.*\n[^]*\S\n?$/.test(node.value)) node.type = Scalar.BLOCK_LITERAL
      else if ((ascii ? /[^ -~]/ : /\p{Cc}/u).test(node.value)) node.type = Scalar.QUOTE_DOUBLE
      else if (node.value.includes('\\')) node.type = Scalar.QUOTE_SINGLE
    },
  })
  const written = document
    .toString({
      indent,
      lineWidth: 0,
      singleQuote: true,
      doubleQuotedAsJSON: true,
      flowCollectionPadding: flow,
    })
    .trimEnd()
  // Written as a list's only item, it is quoted as it must be between brackets.
  const text = flow ? written.slice(1, -1).trim() : written
  return ascii
    ? text.replace(/[^\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    : text
}
