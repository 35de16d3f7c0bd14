import { expect, test } from 'vitest'
import { Repo, rules } from '../../harness/repo.js'
import { lines } from '../../harness/scan.js'

test.each([
  [
    'a.js',
    { ast: 'log($FIRST, $$$REST)', fix: 'say($$$REST)\n  .to($FIRST)' },
    lines('"😀"', '  log("é", 1,  2)'),
    lines('"😀"', '  say(1,  2)', '    .to("é")'),
  ],
  ['a.py', { ast: 'log($$$ALL)', fix: 'say($$$ALL)' }, lines('log()', 'log(a)'), lines('say()', 'say(a)')],
  [
    'a.go',
    { ast: 'fmt.Println($A)', fix: 'log.Print($A)' },
    lines('package a', 'func f() { fmt.Println(1) }'),
    lines('package a', 'func f() { log.Print(1) }'),
  ],
  ['a.ts', { imports: 'lodash', fix: 'lodash-es' }, 'import "lodash/get"', 'import "lodash-es/get"'],
  [
    'b.py',
    { imports: 'app.old', fix: 'app.new' },
    lines('import app.old.sub', 'from app import (', '    other, old)', 'from app.old import a'),
    lines('import app.new.sub', 'from app import (', '    other, new)', 'from app.new import a'),
  ],
  [
    'c.py',
    { imports: 'app.old', fix: 'lib.new' },
    lines('import app.old', 'from app import old'),
    lines('import lib.new', 'from app import old'),
  ],
])('in %s the fix of %j keeps what the match captured', async (path, rule, before, after) => {
  const repo = Repo.create({ ...rules({ rule }), [path]: before })
  await repo.cli(['fix', '--all'])
  expect(repo.read(path)).toBe(after)
})
