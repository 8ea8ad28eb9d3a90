#!/usr/bin/env bash
# Checks that both generators give the same sets up to a size, and prints the seconds of each.
#   bench/generators.sh MINCLUE GRIDS [ID] [SIZE]
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} grid=$(grid_of "${3:-0}" "${2:?a file of grids}") size=${4:-10}

count=$("$minclue" sets "$grid" --count 5000 | awk -v size="$size" 'NF <= size' | wc -l)
for generator in search ilp; do
  # One set more shows that the generator has none of these sizes left.
  measure "$minclue" sets "$grid" --count $((count + 1)) --generator "$generator"
  ((code == 0)) || fail "generator $generator failed"
  awk -v size="$size" 'NF <= size' "$scratch/out" | sort >"$scratch/$generator"
  echo "$generator: $(wc -l <"$scratch/$generator") sets up to size $size, $seconds s"
done
diff "$scratch/search" "$scratch/ilp"
echo "the sets are the same"
