#!/usr/bin/env bash
# certificates.sh MINCLUE BASE GRIDS...: certifies and checks every grid on one thread, beside BASE's plain solve.
# Times are CPU seconds. Writing is what a certifying solve uses beyond the cpu_time of its row, start-up included.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the binary} base=${2:?the binary whose solve is the yardstick}
shift 2

succeed() {
  measure_cpu "$@"
  ((code == 0)) || fail "this failed: $*"
}

field() {
  sed -E "s/.*\"$1\":([0-9.]+).*/\1/" "$scratch/out"
}

largest() {
  sort -gk "$1,$1" "$scratch/rows" | tail -n 1 | cut -d ' ' -f "$1"
}

echo "grid optimum base_solve check check/base check_MB certificate_MB with_writing/without"
for grids in "$@"; do
  "$minclue" instances list "$grids" | grep -oE '\b[1-9]{81}\b' >"$scratch/grids"
  while read -r grid; do
    succeed "$base" solve "$grid" --json
    solve=$seconds optimum=$(field best_solution)
    rm -rf "$scratch/proofs"
    succeed "$minclue" solve "$grid" --json --certificates "$scratch/proofs"
    writing=$(ratio "$seconds" "$(field cpu_time)")
    size=$(ratio "$(cat "$scratch"/proofs/* | wc -c)" 1000000)
    succeed "$minclue" check "$scratch/proofs" --threads 1
    grep -q "holds: $grid needs exactly $optimum clues" "$scratch/out" || fail "the optimum of $grid is not certified"
    echo "$grid $optimum $solve $seconds $(ratio "$seconds" "$solve") $megabytes $size $writing" | tee -a "$scratch/rows"
  done <"$scratch/grids"
done
echo "certified: $(wc -l <"$scratch/rows")"
for column in 3:base_solve 4:check 5:check/base 6:check_MB 7:certificate_MB 8:with_writing/without; do
  echo "${column#*:}: geometric mean $(geomean "${column%:*}" "$scratch/rows"), largest $(largest "${column%:*}")"
done
