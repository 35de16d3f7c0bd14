import type { Regions } from './regions.js'

/** `#[test]`, a runner's own such as `#[tokio::test]`, and `cfg(test)` alone or as a condition of `all`. */
const TEST_ATTRIBUTE =
  /^#!?\[\s*(?:(?:\w+::)*(?:test|bench|rstest|test_case|quickcheck|proptest|wasm_bindgen_test)\s*[\](]|cfg\s*\(\s*(?:test\s*,?\s*\)|all\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*?(?<=[(,]\s*)test\s*[,)]))/
const ATTRIBUTE = /#!?\[/g
/** These hold commas outside brackets, as in `impl<A, B>`. Any other thing is a field, a variant or an arm. */
const ITEM =
  /\s*(?:pub\s*(?:\([^)]*\))?\s*)?(?:(?:(?:const|unsafe|async|default|extern\s*"*)\s+)*(fn|mod|impl|struct|enum|union|trait)|(use|let|const|static|type))\b/y

/** Where the tests that stand in a source file start and end, in order. Only Rust has such. */
export function inlineTests(path: string, text: string, regions: Regions | null): [number, number][] {
  if (!path.endsWith('.rs') || !regions) return []
  const code = regions.masked(text)
  const tests: [number, number][] = []
  ATTRIBUTE.lastIndex = 0
  for (let first = ATTRIBUTE.exec(code); first; first = ATTRIBUTE.exec(code)) {
    const isInner = first[0] === '#!['
    let [end, isTest] = [first.index, false]
    // All the attributes of an item belong to it, also those before the one that makes it a test.
    for (let at = end; code.startsWith(first[0], at); at = nextAfter(code, end)) {
      end = endOf(code, at, ']')
      isTest ||= TEST_ATTRIBUTE.test(code.slice(at, end))
    }
    if (isTest) {
      ITEM.lastIndex = end
      const [, withBody, withSemicolon] = ITEM.exec(code) ?? []
      end = endOf(code, end, isInner ? '' : withSemicolon ? ';' : withBody ? ';}' : ';},')
      while (code.startsWith('else', nextAfter(code, end))) end = endOf(code, end, '}')
      tests.push([first.index, end])
    }
    ATTRIBUTE.lastIndex = end
  }
  return tests
}

function nextAfter(code: string, from: number): number {
  const blank = /\s*/y
  blank.lastIndex = from
  return from + (blank.exec(code)?.[0].length ?? 0)
}

/** The offset after the first of these marks that leaves no bracket open, or that of the bracket round it all. */
function endOf(code: string, from: number, marks: string): number {
  let depth = 0
  for (let at = from; at < code.length; at++) {
    const character = code.charAt(at)
    if ('([{'.includes(character)) depth++
    else if (')]}'.includes(character) && --depth < 0) return at
    if (depth === 0 && marks.includes(character)) return at + 1
  }
  return code.length
}
