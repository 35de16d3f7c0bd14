const ARGUMENTS = String.raw`(?: +[^\s;&|]+)*?`

/** Installers that write where no copy can stand in. pip is not among them, since Python itself is steered. */
const INSTALLERS = [
  String.raw`(?:npm|pnpm|bun) (?:i|install|add)${ARGUMENTS} +(?:-g|--global)`,
  String.raw`(?:npm|pnpm|bun) (?:-g|--global) (?:i|install|add)`,
  'yarn global add',
  `uv pip (?:install|sync)${ARGUMENTS} +--system`,
  `(?:apt|apt-get|dnf|yum|brew|choco)${ARGUMENTS} +install`,
  'apk add',
  '(?:go|cargo|gem|pipx|uv tool) install',
]
const INSTALLER = new RegExp(String.raw`(?<![\w-])(?:${INSTALLERS.join('|')})(?![\w-])`)

/** How such an installer is given a folder of the command's own choice. */
const OWN_FOLDER = /--(?:prefix|root|install-dir)\b|\b(?:GOBIN|GEM_HOME|PIPX_HOME|UV_TOOL_DIR)=/

/** The words with which a command installs for the whole machine, if it plainly does. */
export function machineWideInstall(command: string): string | undefined {
  return OWN_FOLDER.test(command) ? undefined : INSTALLER.exec(command)?.[0]
}
