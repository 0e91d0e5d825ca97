# packaging/release builds all of this.
version: 2
project_name: teltool

before:
  hooks:
    - packaging/generate

builds:
  - main: ./cmd/teltool
    env: [CGO_ENABLED=0]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.release=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"
    targets: [linux_amd64, linux_arm64, linux_arm_7, darwin_amd64, darwin_arm64, freebsd_amd64, windows_amd64]

archives:
  - files:
      - LICENSE
      - README.md
      - docs
      - examples
      - { src: build/man, dst: man }
      - { src: build/completions, dst: completions }
    format_overrides:
      - { goos: windows, formats: [zip] }

snapshot:
  version_template: "{{ .Version }}-snapshot.{{ .ShortCommit }}"

release:
  disable: true

nfpms:
  - formats: [deb, rpm]
    # The rest is nfpm's own format, and .ci/try-installs reads it from here. Keep it last.
    maintainer: The teltool maintainers
    license: MIT
    section: net
    priority: optional
    description: |-
      Automate telnet devices from Lua, or play the device
      Backs up, changes and tests fleets of switches, and replaces telnet(1) and telnetd(8).
    contents:
      - { src: build/man/man1/*, dst: /usr/share/man/man1/ }
      - { src: build/man/man8/*, dst: /usr/share/man/man8/ }
      - { src: build/completions/teltool.bash, dst: /usr/share/bash-completion/completions/teltool }
      - { src: build/completions/teltool.zsh, dst: /usr/share/zsh/vendor-completions/_teltool, packager: deb }
      - { src: build/completions/teltool.zsh, dst: /usr/share/zsh/site-functions/_teltool, packager: rpm }
      - { src: build/completions/teltool.fish, dst: /usr/share/fish/vendor_completions.d/teltool.fish }
      # No script enables these: installing must not open a port.
      - { src: packaging/systemd/*, dst: /usr/lib/systemd/system/ }
      - { src: LICENSE, dst: /usr/share/doc/teltool/copyright }
      - { src: README.md, dst: /usr/share/doc/teltool/README.md }
      - { src: docs, dst: /usr/share/doc/teltool/docs, type: tree }
      - { src: examples, dst: /usr/share/doc/teltool/examples, type: tree }
