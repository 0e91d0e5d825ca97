#!/bin/sh
# Rolls out a change with a backup on either side, and shows what it did.
#   sh rollout.sh location.txt -i switches.csv
set -eu
change=$1
shift

teltool push "$change" "$@" --dry-run
teltool backup "$@" -o configs --git
status=0
teltool push "$change" "$@" --save --max-failures 1 || status=$?
teltool backup "$@" -o configs --git --diff
exit "$status"
