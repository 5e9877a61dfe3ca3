version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - exhaustive
    - gocognit
    - gocritic
    - intrange
    - lll
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    exhaustive:
      default-signifies-exhaustive: true
    gocritic:
      disabled-checks: [appendAssign] # hot loops build in a local slice and store it back
    lll:
      line-length: 140
    misspell:
      ignore-rules: [pich] # an author of pivot MDS
    gocognit:
      min-complexity: 40
  exclusions:
    rules:
      - linters: [lll]
        source: '`(key|json):"' # a struct tag cannot be broken
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [github.com/sdnsim/sdnsim]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
