#!/usr/bin/env bash
# Solves the first seeded 6x6 grids by a study of methods, checks each optimum against method search,
# and prints each config's median and greatest CPU seconds and median nodes.
#   bench/milp.sh MINCLUE GRIDS [arguments of minclue run]
#   bench/milp.sh MINCLUE 100 separations
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} count=${2:?how many grids}
shift 2

"$minclue" instances list six | sed -n "1,${count}p" >"$scratch/grids"
run() {
  local name=$1
  shift
  measure "$minclue" run "$@" --instances "$scratch/grids" --workers 1 --out "$scratch/$name"
  ((code == 0)) || fail "the study failed"
  awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
    { print $at["config"], $at["instance"], $at["status"], $at["best_solution"], $at["cpu_time"], $at["node_count"] }' \
    "$scratch/$name/results.csv" >"$scratch/$name.rows"
}
run search --method search --cuts 1000
run study "$@"

awk 'NR == FNR { optimum[$2] = $4; next } $3 != "optimal" || $4 != optimum[$2] { print "wrong:", $0; wrong = 1 }
  END { exit wrong }' "$scratch/search.rows" "$scratch/study.rows" || fail "some runs missed the optimum of search"

# median_and_greatest CONFIG COLUMN
median_and_greatest() {
  awk -v config="$1" -v column="$2" '$1 == config { print $column }' "$scratch/study.rows" | sort -g |
    awk '{ value[NR] = $1 } END { print (value[int((NR + 1) / 2)] + value[int(NR / 2) + 1]) / 2, value[NR] }'
}
echo "config median_seconds greatest_seconds median_nodes greatest_nodes"
cut -d' ' -f1 "$scratch/study.rows" | sort -u | while read -r config; do
  echo "$config $(median_and_greatest "$config" 5) $(median_and_greatest "$config" 6)"
done
