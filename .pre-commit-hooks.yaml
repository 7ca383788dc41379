- id: mockmod-check
  name: mockmod migrate --check
  description: Fail while anything is left to migrate
  language: rust
  entry: mockmod migrate --check
  args: [--to, vitest]
  files: \.[cm]?[jt]sx?$
  # Given some files only, it would plan to move those and leave the rest on the old runner.
  pass_filenames: false

- id: mockmod-fix
  name: mockmod fix
  description: Repair broken mocks in the files being committed
  language: rust
  entry: mockmod fix --allow-dirty
  files: \.[cm]?[jt]sx?$
  require_serial: true
