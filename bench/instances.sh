#!/usr/bin/env bash
# Times the minlex form, reading a large file, and the walk to 17 clues.
#   bench/instances.sh MINCLUE [MILLION]
# MILLION is a file of a million grids, a line each. Without it they are generated first.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} million=${2:-$scratch/million}

# time_lines WHAT LINES ARGUMENT...
time_lines() {
  local what=$1 lines=$2
  shift 2
  measure "$minclue" instances "$@"
  ((code == 0 && $(wc -l <"$scratch/out") == lines)) || fail "$what did not give $lines lines"
  echo "$what: $seconds s, $megabytes MB, $(ratio "${seconds}e3" "$lines") ms a line"
}

for case in 9:10000 16:1000; do
  size=${case%:*} count=${case#*:}
  "$minclue" instances generate --size "$size" --count "$count" >"$scratch/grids"
  time_lines "minlex, $count grids of size $size" "$count" canonical "$scratch/grids"
done

(($# > 1)) || "$minclue" instances generate --count 1000000 >"$million"
time_lines "reading a million grids" 1000000 list "$million"
time_lines "25 puzzles of 17 clues" 25 generate --clues 17 --count 25
