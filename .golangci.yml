version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilnesserr
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    errorlint:
      # Readers must tell a bare io.EOF from an error that wraps one.
      comparison: false
    gocritic:
      # Scratch space is reused as scratch = append(other[:0], ...).
      disabled-checks: [appendAssign]
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
