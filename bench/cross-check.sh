#!/usr/bin/env bash
# Checks that methods `bands` and `search` list the same minimum puzzles for each grid of a file.
#   bench/cross-check.sh MINCLUE GRIDS
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} grids=${2:?a file of grids}

"$minclue" instances list "$grids" | while read -r id grid; do
  for method in bands search; do
    measure "$minclue" solve "$grid" --method "$method" --all
    grep -q ': optimal' "$scratch/out" || fail "instance $id: $method did not finish"
    echo "$id $method: $(head -n 1 "$scratch/out" | cut -d ' ' -f 2-)"
    tail -n +2 "$scratch/out" >"$scratch/$method"
  done
  diff "$scratch/bands" "$scratch/search" || fail "instance $id: the lists differ"
done
echo "all lists agree"
