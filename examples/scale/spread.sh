#!/bin/sh
# Spreads a job over several machines with GNU parallel, and gathers one report.
#   sh spread.sh workers.txt switches.csv exec "show version"
# workers.txt has an sshlogin on each line, and each worker has teltool. The
# inventory travels on standard input, so it touches no worker's disk.
set -eu
workers=$1 inventory=$2
shift 2
shards=$(grep -c '^[^#]' "$workers")
job=$(parallel --shellquote ::: "$@" | tr '\n' ' ')

# Failed devices (status 1) are in the report. Any other status is a lost shard.
lost=0
seq "$shards" | parallel --sshloginfile "$workers" --jobs 1 --pipe --tee -I @shard@ --arg-file /dev/fd/3 \
  "teltool $job -i - --shard @shard@/$shards --json; test \$? -le 1" 3<&0 <"$inventory" >report.jsonl || lost=$?

status=0
teltool run "$(dirname "$0")/gather.lua" report.jsonl || status=$?
if [ "$lost" -ne 0 ]; then
  echo "report.jsonl is not whole: some shards did not finish" >&2
  status=2
fi
exit "$status"
