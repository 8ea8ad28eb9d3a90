#!/usr/bin/env bash
# Times method `bands` against sk_is18, one thread each, on "is there a puzzle of 18 clues?", and checks that they agree.
#   bench/sk_is18.sh MINCLUE SK_IS18 GRIDS [KERNEL...]
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} peer=${2:?the sk_is18 binary} grids=${3:?a file of grids}
kernels=("${@:4}")
((${#kernels[@]})) || kernels=(avx512 avx2 portable)

echo "instance answer, then CPU seconds: sk_is18 ${kernels[*]}"
"$minclue" instances list "$grids" | while read -r id grid; do
  echo "$grid" >"$scratch/grid"
  measure_cpu "$peer" "-i$scratch/grid" "-o$scratch/peer" -v3-1
  grep -q 'n18=' "$scratch/peer_file1.txt" || fail "instance $id: sk_is18 gave no answer"
  answer=feasible
  if grep -q 'n18=0' "$scratch/peer_file1.txt"; then answer=infeasible; fi
  row="$id $answer $seconds"
  for kernel in "${kernels[@]}"; do
    measure_cpu "$minclue" solve "$grid" --method bands --max-clues 18 --kernel "$kernel" --json
    grep -q "\"$answer\"" "$scratch/out" || fail "instance $id: sk_is18 says $answer, and minclue does not"
    row+=" $seconds"
  done
  echo "$row" | tee -a "$scratch/$answer"
done
for answer in infeasible feasible; do
  rows=$scratch/$answer
  [[ -f $rows ]] || continue
  theirs=$(geomean 3 "$rows")
  echo "$(wc -l <"$rows") $answer, geometric means: sk_is18 $theirs s"
  for index in "${!kernels[@]}"; do
    ours=$(geomean $((index + 4)) "$rows")
    worst=$(awk -v at=$((index + 4)) '$at / $3 > worst { worst = $at / $3 } END { printf "%.3f", worst }' "$rows")
    echo "  ${kernels[index]} $ours s, ratio $(ratio "$ours" "$theirs"), worst $worst"
  done
done
