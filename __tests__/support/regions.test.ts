import { expect, test } from 'vitest'
import { regionsOf } from '../../src/support/source/regions.js'

// Each `yes` is code, and each `no` is in a comment or a string.
test.each([
  ['a.rb', 'yes\n=begin\nno "\n=end\nyes#no\n__END__\nno'],
  ['a.rake', "yes(<<~SQL, <<-'B') { yes } # no\n  no's # no\n  SQL\nno\n  B\nyes"],
  ['a.gemspec', '# <<~SQL\nyes\nyes <<SQL\nno\nSQL\nyes << yes\nclass <<self\nyes'],
  ['lib/Gemfile', 'yes "no #{a["no"]} # no", yes\n"no\nno" + yes'],
  ['a.rb', 'yes =~ /no\'#/ && yes\nyes.split /no"/\nyes / yes / yes\nyes /= yes / 2'],
  ['a.rb', '%w[no no\'s] + %q(no (no) ") - %r{no#} + yes % (yes) + yes'],
  ['a.rb', 'yes($\', ?", ?#, yes, "no")\nyes(\'no\', "no")'],
  ['a.php', "<p>no's http://no</p><?php yes // no ?>#no<?= yes ?> no's <?php yes"],
  ['a.phtml', "no <?php yes('no ?>\nno'); /* ?> no */ yes; #[yes]\n# no"],
  ['a.php', "<?php yes(<<<'SQL'\n no's /*\n SQLS no\n SQL, yes); <<<B\nno\nB;\nyes"],
  ['a.php', "yes('no'); // no"],
  ['a.php', '<p>no</p>'],
  ['a.blade.php', '<p>{{ yes("no") }}</p>'],
  ['a.cs', 'yes($"no {a["//no"]} no", yes, $"{{no", yes, @"no\\", yes)'],
  ['a.kt', 'yes("no ${a ?: "http://no"} $no", yes, "${", yes)'],
  ['a.swift', 'yes("no \\(a["//no"]) \\\\(no", yes)'],
  ...['hxx', 'inl', 'ipp', 'cppm', 'c++'].map((ending) => [
    `a.${ending}`,
    'yes(1\'000\'000, "no", yes) // no',
  ]),
])('comments and strings are told from code in %s: %j', (path, text) => {
  const code = regionsOf(path, text).masked(text)
  expect(code.match(/yes|no/g)).toEqual(text.match(/yes/g))
})
