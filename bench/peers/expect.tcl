# PORT COMMANDS FILE: one device, through telnet(1).
lassign $argv port commands path
log_user 0
set timeout 60
spawn -noecho telnet 127.0.0.1 $port

proc turn {end line} {
    expect -ex $end {send -- "$line\r"} default {exit 1}
}
foreach {end line} {name: admin word: first sw> enable word: second sw# "terminal length 0" sw# "terminal width 511"} {
    turn $end $line
}
for {set i 0} {$i < $commands} {incr i} {turn sw# "show clock"}
turn sw# "show running-config"

# Taking the output as it comes keeps Expect's buffer, and so its searches, small.
set file [open $path w]
match_max 65536
expect {
    -re {^.*\n} {puts -nonewline $file $expect_out(buffer); exp_continue}
    -ex sw# {close $file}
    default {exit 1}
}
