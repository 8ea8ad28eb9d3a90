#!/usr/bin/env bash
# Times method `bands` against sk_is18, one thread each, on "is there a puzzle of 18 clues?", and checks that they agree.
#   bench/sk_is18.sh MINCLUE SK_IS18 GRIDS
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} peer=${2:?the sk_is18 binary} grids=${3:?a file of grids}

ask() {
  measure "$minclue" solve "$grid" --method bands --max-clues 18 --json "$@"
  grep -q "\"$answer\"" "$scratch/out" || fail "instance $id: sk_is18 says $answer, and minclue does not"
}

echo "instance answer sk_is18_s minclue_s ratio avx2_s avx2_ratio minclue_mb"
"$minclue" instances list "$grids" | while read -r id grid; do
  echo "$grid" >"$scratch/grid"
  measure "$peer" "-i$scratch/grid" "-o$scratch/peer" -v3-1
  grep -q 'n18=' "$scratch/peer_file1.txt" || fail "instance $id: sk_is18 gave no answer"
  theirs=$seconds answer=feasible
  if grep -q 'n18=0' "$scratch/peer_file1.txt"; then answer=infeasible; fi
  ask --kernel avx2
  avx2=$seconds
  ask
  echo "$id $answer $theirs $seconds $(ratio "$seconds" "$theirs") $avx2 $(ratio "$avx2" "$theirs") $megabytes" |
    tee -a "$scratch/rows"
done
rows=$scratch/rows
echo "geometric means: sk_is18 $(geomean 3 "$rows") s, minclue $(geomean 4 "$rows") s, ratio $(geomean 5 "$rows");" \
  "AVX2 $(geomean 6 "$rows") s, ratio $(geomean 7 "$rows")"
awk '$2 == "infeasible" && $5 > worst { worst = $5 } END { print "worst ratio where the answer is no:", worst }' "$rows"
