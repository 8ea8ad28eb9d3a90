#!/usr/bin/env bash
# Times the smallest unavoidable sets of each grid in a file.
#   bench/sets.sh MINCLUE GRIDS [COUNT]
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} grids=${2:?a file of grids} count=${3:-5000}

"$minclue" instances list "$grids" | while read -r id grid; do
  measure "$minclue" sets "$grid" --count "$count"
  (($(wc -l <"$scratch/out") == count)) || fail "instance $id did not give $count sets"
  echo "$id $seconds" | tee -a "$scratch/rows"
done
echo "geometric mean: $(geomean 2 "$scratch/rows") s"
