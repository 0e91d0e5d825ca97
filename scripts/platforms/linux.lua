---@type Platform
return {
  description = "A Unix shell, such as BusyBox's",
  aliases = { "linuxgeneric", "busybox", "corelight_linux", "ovs_linux" },
  evidence = "program",
  prompt = re [=[(\([^()]*\) )?\[?(?P<name>[\w.@-]*)[^#$]*[#$]]=],
  special = "\t",
  quote = "\22",
  errors = {
    re [[^\S*sh: .*(not found|Permission denied|[Ss]yntax error)]],
    re [[^\S*sh: .*([Cc]an't |[Cc]annot |No such file|Read-only file system|[Bb]ad substitution|(Is|Not) a directory)]],
    re [[^(\S*sh: (\d+: |line \d+: )?)?cd: ]],
  },
  shell = {
    status = "echo $?",
    set_status = "(exit %d)",
    prompt = re [[[@/~]|\$$|^#$|sh-[\d.]+#$]],
    uptime = "cat /proc/uptime",
    log_readers = re [[dmesg|kmsg|journalctl|logread|/log/|\.log\b]],
  },
  logs = { re [[\[ *\d+\.\d{6}\] ]] }, -- the kernel's, on a console
  notices = { re [[^(Broadcast [Mm]essage|Message) from \S+@]] },
  config = {
    command = "tail -n +1 /etc/hostname /etc/hosts /etc/resolv.conf /etc/fstab /etc/network/interfaces 2>/dev/null; echo; echo '==> end <=='",
    ends = re [[^==> end <==$]],
  },
  configure = {
    verify = "echo $?",
    verified = re [[^0$]],
    continuation = ">",
  }, -- A shell refuses by its status, in any words.
  blocks = { { opens = re [=[(?:^|[^<])<<-? ?['"\\]?(?P<terminator>[A-Za-z_]\w*)]=] } }, -- a here-document
  save = { automatic = true },
  transfer = "shell",
  reboot = {
    command = "reboot",
    errors = { re [[(?i)not permitted|permission denied|access denied|not found$|(must|need to) be (root|superuser)|^Failed to ]] },
  },
  detect = { command = "uname -s", answer = re [[^Linux$]] },
}
