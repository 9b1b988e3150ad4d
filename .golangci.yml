version: "2"

linters:
  default: standard
  enable: [bodyclose, errorlint, gocritic, misspell, nilerr, nolintlint, revive, unconvert, usestdlibvars, wastedassign]
  settings:
    usestdlibvars:
      # The shared packages do without net/http, to keep it out of the browser's module.
      http-status-code: false
      http-method: false
  exclusions:
    presets: [std-error-handling]
    rules:
      # A test's setup fails by making the test fail.
      - path: _test\.go
        linters: [errcheck]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [rdaplens]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
