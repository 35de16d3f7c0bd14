import { rules, source } from './repo.js'

const header = 'a.h:2:5: warning: unused x [-Wunused]'
const typeError = "a.ts(2,5): error TS2322: Type 'a' is not 'b'."
const csharp = (target) => `A.cs(2,5): warning CS0168: Unused [A.csproj::TargetFramework=${target}]\n`
const analyzer = 'CSC : warning CS8032: No analyzer [A.csproj]\n'
const msbuild = `${analyzer}${csharp('net8.0')}${csharp('net9.0')}`
const file = (name, line) => `<file name="${name}"><error line="${line}" message="Odd"/></file>`
const trait = 'src/T.php (in context of class App\\User)'
const issues = (...lines) =>
  `<checkstyle>${file('src/T.php', 1)}${lines.map((line) => file(trait, line)).join('')}</checkstyle>`
const similar =
  'a.py:1:0: R0801: Similar lines in 2 files\n==a:[1:2]\n==b:[1:2]\n    a = b (duplicate-code)\n'
const aliases = 'a.c:2:5: warning: Reserved [bugprone-reserved-identifier,cert-dcl37-c]\n'
const log = (text, more) => [text, `${text}${more}\n`]

/**
 * Reports that version 3 of the readers counts otherwise. Each has its ratchet's keys, today's value, its text,
 * and its text with one more finding, on line 7.
 */
// prettier-ignore
export const REREAD = {
  header: [{ format: 'gnu' }, 1, ...log(`${header}\n${header}\n`, `${header.replace(':2:', ':7:')}\n`.repeat(2))],
  types: [{ format: 'tsc' }, 1, ...log(`${typeError}\n${typeError}\n`, typeError.replace('(2,', '(7,'))],
  dotnet: [{ format: 'gnu' }, 3, ...log(`a.c:1:1: warning: odd\n${msbuild}Build succeeded.\n${msbuild}`, 'A.cs(7,1): warning CS0219: Odd')],
  kotlin: [{ format: 'gnu' }, 2, ...log('a.c:1:1: warning: odd\nw: Language version 1.6 is deprecated\n', 'w: A.kt:7:1 Odd')],
  noqa: [{ format: 'gnu' }, 1, ...log('a.py:2:1: F401 unused\nwarning: Invalid `# noqa` directive on a.py:1: expected codes\n', 'a.py:7:1: F401 unused')],
  similar: [{ format: 'gnu', rules: ['duplicate-code', 'W0611'] }, 1, ...log(similar, 'a.py:7:0: W0611: Unused (unused-import)')],
  aliases: [{ format: 'gnu', rules: 'cert-*' }, 1, ...log(aliases, aliases.replace(':2:', ':7:'))],
  trait: [{ format: 'checkstyle', include: 'src/*.php' }, 2, issues(2), issues(2, 7)],
}

export const SOURCES = ['a.h', 'a.c', 'a.ts', 'A.cs', 'A.kt', 'a.py', 'src/T.php']

/** The first release has no `include` for a report. */
export function project(store, release) {
  const without = release === 'c20a59c' ? { include: undefined } : {}
  const strict = store === 'notes'
  const ratchets = Object.entries(REREAD).map(([name, [keys]]) => [
    name,
    { file: `${name}.log`, ...keys, ...without, strict },
  ])
  return {
    ...rules(Object.fromEntries(ratchets), { store }),
    ...Object.fromEntries(SOURCES.map((path) => [path, source(6)])),
  }
}

export function logs(isWorse = false) {
  return Object.fromEntries(
    Object.entries(REREAD).map(([name, row]) => [`${name}.log`, row[isWorse ? 3 : 2]]),
  )
}
