#!/usr/bin/env bash
# Times method `search` against gridchecker, one thread each, on five questions whose answer is no.
#   bench/gridchecker.sh MINCLUE GRIDCHECKER PAPER_GRIDS [PEER_SECONDS]
# gridchecker is stopped after PEER_SECONDS (default: never) and counted as if it had finished.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} peer=${2:?the gridchecker binary} grids=${3:?the 50 grids of the paper} cap=${4:-0}

echo "instance clues minclue_s minclue_mb gridchecker_s ratio"
for question in 0:16 3:16 31:18 39:18 36:18; do
  id=${question%:*} clues=${question#*:}
  grid=$(grid_of "$id" "$grids")
  measure "$minclue" solve "$grid" --method search --max-clues "$clues" --json
  grep -q '"infeasible"' "$scratch/out" || fail "minclue did not answer no for $question"
  ours=$seconds memory=$megabytes note=
  OMP_NUM_THREADS=1 measure timeout "$cap" "$peer" --scan --fastscan --numclues "$clues" <<<"$grid"
  if ((code == 124)); then
    note=stopped
  else
    grep -q 'puz=0' "$scratch/out" || fail "gridchecker did not answer no for $question"
  fi
  echo "$id $clues $ours $memory $seconds $(ratio "$ours" "$seconds") $note" | tee -a "$scratch/rows"
done
echo "geometric mean of the ratios: $(geomean 6 "$scratch/rows")"
