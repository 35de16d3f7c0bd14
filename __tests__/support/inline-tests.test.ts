import { expect, test } from 'vitest'
import { inlineTests } from '../../src/support/source/inline-tests.js'
import { regionsOf } from '../../src/support/source/regions.js'

// Each `T` stands in a test, and each `P` does not.
test.each([
  'fn a() { P }\n#[cfg(test)]\nmod tests {\n  fn b() { T }\n  const S: &str = "}";\n  // }\n  fn c() { T }\n}\nfn d() { P }',
  '#[test]\n#[should_panic(expected = "]")]\nfn a() { T } fn b() { P }',
  '#[allow(T)]\n// why\n#[tokio::test(flavor = "x")]\nasync fn a() { T }\nfn b() { P }',
  '#[cfg(all(unix, test))] impl<A, B> X for (A, B) where A: T, B: T { T } P',
  '#[cfg(test)] mod tests;\nfn a() { P }',
  '#[cfg(test)] use a::{T, b as T};\nP',
  '#[cfg(test)] static A: [u8; 2] = X { T }.T(); P',
  '#[cfg(test)] pub(crate) const fn a() { T } P',
  '#[cfg(test)] const unsafe extern "C" fn a() { T } fn b() { P; }',
  'fn a() { #[cfg(test)] if x { T } else if y { T } else { T } P }',
  '#[cfg(all(not(any(a, b)), test))] fn a() { T } P',
  'struct A { #[cfg(test)] a: T, b: P, #[cfg(test)] c: T } P',
  'mod a { #![cfg(test)] fn b() { T } fn c() { T } } P',
  '#![deny(P)]\n#[cfg(test)] fn a() { T } P',
  '#[cfg(not(test))] fn a() { P } #[cfg(any(test, feature = "x"))] fn b() { P } #[cfg(all(not(test), unix))] fn c() { P }',
  '#[cfg(feature = "test")] fn a() { P } #[cfg_attr(test, derive(X))] struct B { P } #[testable] fn c() { P }',
  '// #[test]\nfn a() { P } const S: &str = "#[cfg(test)]"; fn b() { P }',
])('%s', (text) => {
  const tests = inlineTests('a.rs', text, regionsOf('a.rs', text))
  const marks = [...text.matchAll(/\b[TP]\b/g)]
  const found = marks.map(({ index }) =>
    tests.some(([start, end]) => start <= index && index < end) ? 'T' : 'P',
  )
  expect(found).toEqual(marks.map(([mark]) => mark))
})
