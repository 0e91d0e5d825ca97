# PORT COMMANDS FILE: one device.
use strict;
use Net::Telnet;

my ($port, $commands, $path) = @ARGV;
my $switch = Net::Telnet->new(Host => '127.0.0.1', Port => $port, Timeout => 600, Prompt => '/sw[>#]$/', Max_buffer_length => 1 << 28);
$switch->login('admin', 'first');
$switch->cmd(String => 'enable', Prompt => '/word: $/');
$switch->cmd($_) for 'second', 'terminal length 0', 'terminal width 511', ('show clock') x $commands;
open my $file, '>', $path or die "$path: $!";
print $file $switch->cmd('show running-config');
