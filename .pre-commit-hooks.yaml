# Ratchet asks git what is staged, so it takes no file names, and it runs on deletions too.
- id: ratchet
  name: ratchet
  description: Fails a commit that makes a ratchet worse.
  entry: ratchet-action check --staged
  language: node
  pass_filenames: false
  always_run: true

- id: ratchet-system
  name: ratchet
  description: The same, on the Node 20 or later that is on the PATH, with nothing to install.
  entry: dist/cli/index.js check --staged
  language: script
  pass_filenames: false
  always_run: true
