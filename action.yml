name: mockmod
description: Review, check or apply a migration between Jest and Vitest, or repairs to broken mocks
branding:
  icon: shuffle
  color: green

inputs:
  mode:
    description: '`review` reports a dry run, `check` fails while changes are pending, `apply` commits them'
    default: review
  command:
    description: '`migrate` or `fix`'
    default: migrate
  to:
    description: The runner that `migrate` moves to, `vitest` or `jest`
    default: vitest
  paths:
    description: The files and folders to work on, one a line
    default: .
  rules:
    description: Folders of your own rule files, one a line
  since:
    description: Only files changed since this git revision
  working-directory:
    description: The folder that `paths` and `rules` start from
    default: .
  pull-request-branch:
    description: With `apply`, push to this branch and open a pull request from it
  token:
    description: The token for comments and pull requests, and for git where the checkout kept none
    default: ${{ github.token }}
  version:
    description: The release of mockmod to download, such as `0.1.0`. Without this or `binary`, it is built from source
  checksum:
    description: The SHA-256 of that release's archive for this runner, from its SHA256SUMS
  binary:
    description: The path of a mockmod binary to use

outputs:
  scanned:
    description: How many files were read
  changed:
    description: How many files changed, or would
  manual:
    description: How many places need a person
  commit:
    description: The commit that `apply` pushed, if any
  pull-request:
    description: The number of the pull request that `apply` opened or updated, if any

runs:
  using: node24
  main: action/main.mjs
