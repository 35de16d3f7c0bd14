/** What may stand before a header: comments, a docstring, a directive, the opening of a component. */
const LEAD = String.raw`
  (?: // | \#(?!!?\[|(?:include|define|if|pragma)) ) .*$
  | /\* (?:(?!\*/)[^]){0,5000} \*/
  | <!-- (?:(?!-->)[^]){0,5000} -->
  | r?""" (?:(?!""")[^]){0,5000} """
  | ["']use[ ]\w+["'];? | <script\b[^>]{0,200}> | ---$ | <!doctype[ ]html> | <\?php`

const INTO_A_COMMENT = String.raw`
  (?: // | \#(?!!?\[|(?:include|define|if|pragma)) ) .{0,300}?
  | /\* (?:(?!\*/)[^]){0,5000}?
  | <!-- (?:(?!-->)[^]){0,5000}?
  | r?("""|\x27{3}) (?:(?!\1)[^]){0,5000}?`

/** People read and edit what a coding assistant writes, so a credit to one is no header. */
const ASSISTANT = String.raw`\b (?:
    ai | llm | assistant | agent | language[ ]model | anthropic | openai | claude | (?:chat)?gpt\w* | codex | copilot
  | gemini | bard | jules | cursor | windsurf | codeium | cline | roo | kilo | aider | devin | junie | kiro | cody | amp
  | tabnine | qodo | augment | amazon[ ]q | codewhisperer | replit | lovable | bolt | v0(?!\.\d) | opencode | openhands
  | deepseek | qwen | llama | mistral | codestral | grok | kimi | perplexity | sonnet | opus | antigravity | trae
  ) \b (?! [/_] | \.(?!ai\b|dev\b|new\b|com\b)[a-z] )`

/** Neither after a word nor on a wrapped line. */
const SENTENCE_START = String.raw`\b (?=[acdfgp]) (?<! \w[ -] | .{50}\w\n[ \t*/\#!]{0,8} )`
const GENERATED = String.raw`(?:auto\w*[ -]?)? generated`

const HEADER = String.raw`\A (?: \s* (?: ${LEAD} ) ){0,50} \s* (?: ${INTO_A_COMMENT} )
  (?: ${SENTENCE_START} (?:please[ ])? do[ ]not[ ]edit (?! [ ](?!this[ ]file|manually|directly|by[ ]hand|\w+\.\w)\w )
    | (?: (?<!\x60) @generated\b
        | \bthis[ ](?:file|code|module)[ ](?:is|was|has[ ]been)[ ] ${GENERATED} \b
        | \bthis[ ]is[ ]an?[ ] ${GENERATED} [ ](?:source[ ])?file\b
        | ${SENTENCE_START}
          (?: (?:(?:code|file)[ ])? ${GENERATED} [ ] (?:automatically[ ])? (?:by|from|using|with)[ ] (?!(?:the|an?)[ ])
            | ${GENERATED} [ ](?:file|code)\b (?![ ]\w) (?<!\#\#[ ]generated[ ]code)
            | auto-?generated (?: > | \W{0,5}$ ) ) )
      (?! .{0,100} ${ASSISTANT} ) (?<! ${ASSISTANT} .{0,100} ) )`

const MINIFIED = String.raw`\A (?:.*\n){0,15}? .{2000}`

/** Expressions that presets share. No expression of a user's can be spelled so. */
export const NAMED_EXPRESSIONS: ReadonlyMap<string, string> = new Map([
  ['(?generated)', `(?ix) ${HEADER}`],
  ['(?generated|minified)', `(?ix) ${HEADER} | ${MINIFIED}`],
])
