---@type Platform
return {
  extends = "ios_like",
  description = "The vty of Osmocom daemons, such as OsmoSTP and OsmoBSC",
  aliases = { "osmo" },
  evidence = "program",
  errors = { re [[^% ]], re [[^(Invalid |Error |Can't |Cannot |Unable to |Failed to )]] },
  -- "log stderr" drops this word, and OsmoSTP 1.6 crashes when it is typed back. So it must not count as a difference.
  config = { volatile = { re [[^log stderr( blocking-io)$]] } },
  save = { command = "write memory", done = "Configuration saved to" },
  detect = { command = "show version", answer = re [[^(Osmo[\w-]+|OpenBSC) \S+ \(]], greeting = re [[^Welcome to the (Osmo[\w-]+|OpenBSC) ]] },
  tree = {
    style = "indented",
    sections = { re [[^(log \S|line vty$|cs7 instance |stats reporter |cpu-sched$)]] },
    subsections = { re [[^(asp? \S+ \S|sccp-address |route-table |listen )]] },
    globals = { re [[^(stats(-tcp)? (interval|batch-size) |(enable )?password )]] },
    replaces = {
      re [[^(hostname|(?:enable )?password|description|bind|stats(?:-tcp)? (?:interval|batch-size))(?: |$)]],
      re [[^(logging (?:filter \S+|print \S+|level \S+|color|timestamp)) ]],
      re [[^(point-code(?: format| delimiter| override \S+)?|sccp-timer \S+|update route \S+ \S+) ]],
      re [[^(network-indicator|routing-indicator|routing-key|subsystem-number|traffic-mode|recovery-timeout|qos-class) ]],
    },
    undo = {
      { re [[^(asp? \S+|log file \S+) ]], "no $1" },
      { re [[^update (route \S+ \S+) ]], "remove $1" },
    },
    permanent = { re [[^(line vty$|cs7 instance |route-table )]] },
    first = { re [[^description ]] }, -- Typed after a subsection was left, it would describe that subsection.
  },
}
