version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forbidigo
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    # Imports run one way: cmd → job → lua → driver → config, expect; and conn, serve → engine.
    # A package name is a prefix, and the longer of an allow and a deny wins. Tests may import anything.
    depguard:
      rules:
        job: # only commands use jobs
          list-mode: lax
          files:
            - "$all"
            - "!${base-path}/cmd/**"
            - "!${base-path}/internal/job/**"
            - "!$test"
          deny:
            - {pkg: github.com/teltool/teltool/internal/job, desc: jobs are above this package}
        lua: # the simulator is a script, so it is above lua
          list-mode: lax
          files:
            - "$all"
            - "!${base-path}/cmd/**"
            - "!${base-path}/internal/job/**"
            - "!${base-path}/internal/serve/simulator/**"
            - "!$test"
          deny:
            - {pkg: github.com/teltool/teltool/lua, desc: lua is above this package}
        link: # link joins the rest of conn to the driver
          list-mode: lax
          files:
            - "${base-path}/internal/conn/**"
            - "!${base-path}/internal/conn/link/**"
            - "!$test"
          deny:
            - {pkg: github.com/teltool/teltool/internal/driver, desc: only link may use the driver}
            - {pkg: github.com/teltool/teltool/internal/conn/link, desc: link is above the rest of conn}
        driver: # it sees a connection only through expect
          list-mode: lax
          files:
            - "${base-path}/internal/driver/**"
            - "!$test"
          deny:
            - {pkg: github.com/teltool/teltool/engine, desc: the driver knows no protocol}
            - {pkg: github.com/teltool/teltool/internal/conn, desc: the driver knows no protocol}
            - {pkg: github.com/teltool/teltool/internal/serve, desc: the driver knows no protocol}
            - {pkg: github.com/teltool/teltool/server, desc: the driver knows no protocol}
        dialog: # a state machine
          list-mode: lax
          files:
            - "${base-path}/internal/driver/dialog/**"
            - "!$test"
          deny:
            - {pkg: context, desc: dialog does no I/O}
            - {pkg: github.com/teltool/teltool/expect, desc: dialog does no I/O}
            - {pkg: net, desc: dialog does no I/O}
            - {pkg: os, desc: dialog does no I/O}
        config: # it works on stored files
          list-mode: lax
          files:
            - "${base-path}/internal/config/**"
            - "!$test"
          allow:
            - github.com/teltool/teltool/internal/driver/pattern
          deny:
            - {pkg: github.com/teltool/teltool/expect, desc: config needs no device}
            - {pkg: github.com/teltool/teltool/internal/conn, desc: config needs no device}
            - {pkg: github.com/teltool/teltool/internal/driver, desc: config needs no device}
            - {pkg: github.com/teltool/teltool/internal/lua51, desc: config needs no device}
        base: # these import only the small packages among them
          list-mode: lax
          files:
            - "${base-path}/engine/**"
            - "${base-path}/expect/**"
            - "${base-path}/internal/deadline/**"
            - "${base-path}/internal/fault/**"
            - "${base-path}/internal/files/**"
            - "${base-path}/internal/memory/**"
            - "${base-path}/internal/pty/**"
            - "${base-path}/internal/text/**"
            - "!${base-path}/internal/text/asciicast/**"
            - "!$test"
          allow:
            - github.com/teltool/teltool/internal/deadline
            - github.com/teltool/teltool/internal/fault
            - github.com/teltool/teltool/internal/files
            - github.com/teltool/teltool/internal/memory
            - github.com/teltool/teltool/internal/pty
            - github.com/teltool/teltool/internal/text/enter
            - github.com/teltool/teltool/internal/text/grid
            - github.com/teltool/teltool/internal/text/printable
            - github.com/teltool/teltool/internal/text/secret
            - github.com/teltool/teltool/internal/text/suggest
            - github.com/teltool/teltool/internal/text/vt
          deny:
            - {pkg: github.com/teltool/teltool/, desc: this package is in the lowest layer}
        server: # the base, and engine
          list-mode: lax
          files:
            - "${base-path}/server/**"
            - "${base-path}/internal/serve/relay/**"
            - "!$test"
          allow:
            - github.com/teltool/teltool/engine
            - github.com/teltool/teltool/internal/deadline
            - github.com/teltool/teltool/internal/fault
            - github.com/teltool/teltool/internal/files
            - github.com/teltool/teltool/internal/pty
            - github.com/teltool/teltool/internal/serve/relay
            - github.com/teltool/teltool/internal/text/enter
            - github.com/teltool/teltool/internal/text/printable
            - github.com/teltool/teltool/internal/text/secret
            - github.com/teltool/teltool/internal/text/suggest
            - github.com/teltool/teltool/internal/text/vt
          deny:
            - {pkg: github.com/teltool/teltool/, desc: server uses only engine and the small packages}
        peertest: # bench is not part of the product
          list-mode: lax
          files:
            - "$all"
            - "!${base-path}/bench/**"
            - "!${base-path}/internal/peertest/**"
            - "!$test"
          deny:
            - {pkg: github.com/teltool/teltool/internal/peertest, desc: peertest is only for tests}
    forbidigo:
      forbid:
        - pattern: ^os\.(Create|CreateTemp|Mkdir|MkdirAll|MkdirTemp|OpenFile|Rename|WriteFile)$
          msg: use internal/files, which does this right on Windows too
    gocritic:
      disabled-checks:
        - captLocal # a Lua state is L, in C and in gopher-lua
    misspell:
      ignore-rules: [routeros]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      - linters: [forbidigo] # tests, code for Unix alone, and files that are meant to be shared
        path: _test\.go$|^bench/|^internal/(files|peertest|pty|serve/telnetd)/|^internal/option/kerberos/(account|replay)\.go$|^cmd/teltool/(manpages|starter)\.go$

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
