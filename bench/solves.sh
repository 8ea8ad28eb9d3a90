#!/usr/bin/env bash
# The CPU time of one command under two builds, in turns on each of some random grids. It checks that their answers agree.
#   bench/solves.sh OLD NEW COUNT FIRST_SEED solve --max-clues 16
#   bench/solves.sh OLD NEW COUNT FIRST_SEED sets --count 5000
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
binaries=("${1:?the old binary}" "${2:?the new binary}") count=${3:?how many grids} seed=${4:?the first seed}
command=${5:?solve or sets} flags=("${@:6}")
if [[ $command == solve ]]; then flags+=(--json); fi

# The sets; or the status, and the bound unless a puzzle has ended the search before it.
answer() {
  if [[ $command == sets ]]; then
    cksum <"$scratch/out"
  else
    grep -o '"status":"feasible"' "$scratch/out" || grep -oE '"(status|lower_bound)":[^,]*' "$scratch/out"
  fi
}

"${binaries[0]}" instances generate --count "$count" --seed "$seed" | while read -r id grid; do
  for side in 0 1; do
    measure_cpu "${binaries[side]}" "$command" "$grid" "${flags[@]}"
    ((code == 0)) || fail "$id failed"
    times[side]=$seconds answers[side]=$(answer)
  done
  [[ ${answers[0]} == "${answers[1]}" ]] || fail "$id: the answers differ"
  echo "${times[*]}"
done | awk -v work="${*:5}" '{ old += $1; new += $2 }
  END { printf "%s, mean of %d grids: old %.3f s, new %.3f s, ratio %.2f\n", work, NR, old / NR, new / NR, new / old }'
