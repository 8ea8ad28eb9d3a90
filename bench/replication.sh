#!/usr/bin/env bash
# replication.sh MINCLUE [GRIDS [TIME_LIMIT]]: what the cut count does to the study `replication`, cut
# short, and to `bands` on the same grids. The best and the gap are means over the runs with a puzzle.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

minclue=$1 grids=${2:-2} limit=${3:-20s}
only=$("$minclue" instances list benchmark | awk -v grids="$grids" 'NR <= grids { print $1 }' | paste -sd ,)

echo "study cuts cpu_seconds nodes ms_a_node bound with_puzzle best gap"
for study in replication benchmark; do
  measure "$minclue" run "$study" --only "$only" --time-limit "$limit" --workers 1 --out "$scratch/$study"
  ((code == 0)) || fail "the study failed"
  awk -F , -v study="$study" -v grids="$grids" '
    NR == 1 { for (at = 1; at <= NF; at++) column[$at] = at; next }
    {
      cuts = $column["cut_count"]
      # Making the sets is no part of a node.
      solving[cuts] += $column["cpu_time"] * $column["runtime"] / ($column["runtime"] + $column["cut_time"])
      cpu[cuts] += $column["cpu_time"]; nodes[cuts] += $column["node_count"]; gap[cuts] += $column["gap"]
      best[cuts] += $column["best_solution"]; bound[cuts] += $column["lower_bound"]
      found[cuts] += $column["best_solution"] != ""
    }
    function mean(sum, count) { return count ? sprintf("%.1f", sum / count) : "-" }
    END {
      for (cuts in cpu) printf "%s %d %.2f %d %.3g %.1f %d %s %s\n", study, cuts, cpu[cuts] / grids, nodes[cuts] / grids,
        1000 * solving[cuts] / (nodes[cuts] + !nodes[cuts]), bound[cuts] / grids, found[cuts],
        mean(best[cuts], found[cuts]), mean(gap[cuts], found[cuts])
    }' "$scratch/$study/results.csv" | sort -k 2n
done
