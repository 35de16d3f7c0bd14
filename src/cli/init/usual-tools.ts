import type { FormatName } from '../../model/formats.js'

/** A tool that `init` offers to every project of its kind. */
export interface UsualTool {
  name: string
  /** A file in the project's folder. With none, the tool runs at the root. */
  project?: RegExp
  /** The preset of the language that it is for, where the project's file does not tell. */
  language?: string
  run: string
  /** What the command writes. With none, its output is read. */
  report?: string
  format: FormatName
  /** Built or fetched files that it reads too, which the base would not have. */
  exclude?: string[]
  /** What it takes besides the tool. */
  needs?: string
}

const GO = /^go\.mod$/
const CARGO = /^Cargo\.toml$/
const MAVEN = /^pom\.xml$/
const GRADLE = /^gradlew$/
const BUNDLER = /^Gemfile$/
const DOTNET = /\.(?:slnx?|csproj)$/
const COMPOSER = /^composer\.json$/
const JACOCO = 'org.jacoco:jacoco-maven-plugin'
const SWIFT_PROFILE =
  '.build/debug/*.xctest/Contents/MacOS/*Tests -instr-profile .build/debug/codecov/default.profdata'

// prettier-ignore
export const USUAL_TOOLS: readonly UsualTool[] = [
  { name: 'go-vet', project: GO, run: 'go vet ./...', format: 'gnu' },
  { name: 'go-coverage', project: GO, run: 'go test -coverprofile=coverage.out ./...', report: 'coverage.out', format: 'gocover' },
  { name: 'clippy', project: CARGO, run: 'cargo clippy --all-targets --message-format json -- --cap-lints warn', format: 'cargo' },
  { name: 'rust-coverage', project: CARGO, run: 'cargo llvm-cov --workspace --lcov --output-path lcov.info', report: 'lcov.info', format: 'lcov' },
  { name: 'maven-checkstyle', project: MAVEN, language: 'java', run: 'mvn -B checkstyle:checkstyle', report: '**/target/checkstyle-result.xml', format: 'checkstyle' },
  { name: 'maven-coverage', project: MAVEN, run: `mvn -B ${JACOCO}:prepare-agent test ${JACOCO}:report`, report: '**/target/site/jacoco/jacoco.xml', format: 'jacoco' },
  { name: 'gradle-checkstyle', project: GRADLE, language: 'java', run: './gradlew checkstyleMain', report: '**/build/reports/checkstyle/main.xml', format: 'checkstyle', needs: 'the plugin checkstyle, and ignoreFailures' },
  { name: 'gradle-coverage', project: GRADLE, language: 'java', run: './gradlew test jacocoTestReport', report: '**/build/reports/jacoco/test/jacocoTestReport.xml', format: 'jacoco', needs: 'the plugin jacoco, and its XML report' },
  { name: 'ktlint', language: 'kotlin', run: 'ktlint --reporter=checkstyle', format: 'checkstyle', exclude: ['**/build/generated'] },
  { name: 'kotlin-coverage', project: GRADLE, language: 'kotlin', run: './gradlew koverXmlReport', report: '**/build/reports/kover/report.xml', format: 'jacoco', needs: 'the plugin Kover' },
  { name: 'rubocop', project: BUNDLER, language: 'ruby', run: 'bundle exec rubocop -f emacs', format: 'gnu' },
  { name: 'ruby-coverage', project: BUNDLER, language: 'ruby', run: 'bundle exec rake', report: 'coverage/.resultset.json', format: 'simplecov', needs: 'SimpleCov, started by the tests' },
  { name: 'dotnet-warnings', project: DOTNET, run: 'dotnet build --no-incremental', format: 'gnu' },
  { name: 'dotnet-coverage', project: DOTNET, run: 'dotnet test --collect "XPlat Code Coverage"', report: '**/TestResults/*/coverage.cobertura.xml', format: 'cobertura', needs: 'the package coverlet.collector' },
  { name: 'phpstan', project: COMPOSER, language: 'php', run: 'vendor/bin/phpstan analyse --no-progress --error-format=gitlab', format: 'codeclimate', needs: 'a phpstan.neon with its paths' },
  { name: 'php-coverage', project: COMPOSER, language: 'php', run: 'vendor/bin/phpunit --coverage-clover clover.xml', report: 'clover.xml', format: 'clover', needs: 'PCOV or Xdebug' },
  { name: 'cppcheck', language: 'cpp', run: `git ls-files '*.c' '*.cc' '*.cpp' '*.cxx' | cppcheck --enable=style --quiet --file-list=-`, format: 'gnu' },
  { name: 'cpp-coverage', language: 'cpp', run: 'gcovr --cobertura cobertura.xml', report: 'cobertura.xml', format: 'cobertura', needs: 'tests that were built with --coverage, and run' },
  { name: 'swiftlint', language: 'swift', run: 'swiftlint lint --quiet', format: 'gnu', exclude: ['.build', 'Pods', 'Carthage', 'DerivedData'] },
  { name: 'swift-coverage', project: /^Package\.swift$/, run: `swift test --enable-code-coverage && xcrun llvm-cov export -format=lcov ${SWIFT_PROFILE} > swift.lcov`, report: 'swift.lcov', format: 'lcov', needs: 'macOS' },
]
