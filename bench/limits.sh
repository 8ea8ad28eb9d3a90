#!/usr/bin/env bash
# How soon each subcommand refuses input past its limit, with 1 GB of address space.
# Usage: bench/limits.sh MINCLUE [PATTERN]    PATTERN picks lines of readers.txt
set -euo pipefail
minclue=$(realpath "$1")
readers=$(grep -E "${2:-.}" "$(dirname "$0")/readers.txt")
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
cd "$scratch"

printf 'min\n x\nst\nbinary\n x\nend\n' >m.lp
truncate -s 1000000000 line
head -c 20000000 <(yes 1234341221434321) | gzip >part
for _ in $(seq 60); do cat part; done >bomb.gz
ulimit -v 1000000

printf 'command\tinput\tseconds\tMB\n'
while read -r reader; do
  for input in /dev/zero line /dev/stdin bomb.gz; do
    read -ra words <<<"${reader/@/$input}"
    measure "$minclue" "${words[@]}" < <(yes 1234341221434321)
    { [ "$code" = 2 ] && grep -qE 'than the limit of|access file' err; } || fail "${words[*]} ended with $code"
    printf '%s\t%s\t%s\t%s\n' "$reader" "$input" "$seconds" "$megabytes"
  done
done <<<"$readers"
