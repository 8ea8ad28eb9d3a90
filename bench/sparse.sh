#!/usr/bin/env bash
# Times whole `minclue sparse` commands on one core, and prints each file's successes and time a puzzle.
#   bench/sparse.sh MINCLUE METHOD FILE...
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} method=${2:?a method}
shift 2

echo "file puzzles solved ms_a_puzzle peak_mb"
for file in "$@"; do
  measure "$minclue" sparse "$file" --method "$method" --json
  ((code == 0)) || fail "minclue failed on $file"
  puzzles=$(wc -l <"$scratch/out")
  solved=$(grep -c '"status":"solved"' "$scratch/out" || true)
  echo "$(basename "$file") $puzzles $solved $(ratio "${seconds}e3" "$puzzles") $megabytes"
done
