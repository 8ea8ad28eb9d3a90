#!/usr/bin/env bash
# Runs a study on seeded puzzles with 22 colours, checks every board, and prints a line for each config.
#   bench/edge-matching.sh MINCLUE SIZE COUNT FIRST_SEED [arguments of minclue run]
#   bench/edge-matching.sh MINCLUE 11 10 101 --method convex-iteration --time-limit 2m
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} size=${2:?the side of the board} count=${3:?how many puzzles} seed=${4:?the first seed}
shift 4

"$minclue" edge-matching generate --size "$size" --colours 22 --count "$count" --seed "$seed" >"$scratch/pieces"
measure "$minclue" run "$@" --instances "$scratch/pieces" --out "$scratch/run"
((code == 0)) || fail "the study failed"
"$minclue" verify "$scratch/run" >"$scratch/out" || fail "a board is wrong"

awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
  { config = $at["config"]; runs[config]++; solved[config] += $at["status"] == "solved"
    each[config] = each[config] sprintf(" %d/%d/%.2f", $at["placed"], $at["iterations"], $at["runtime"])
    if ($at["peak_memory_mb"] > peak[config]) peak[config] = $at["peak_memory_mb"] }
  END { for (config in runs)
    printf "%s: %d of %d solved, %d MB; placed/iterations/seconds:%s\n", config, solved[config], runs[config], peak[config], each[config] }' \
  "$scratch/run/results.csv" | sort
