#!/usr/bin/env bash
# scale.sh MINCLUE SIMULATED_WORKERS: the coordinator's time and memory with 500 workers that answer at once.
# Build both with: cargo build --release --bins --example simulated-workers
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

minclue=$1 workers=$2

echo "tasks seconds cpu_seconds peak_mb"
for tasks in 10000 30000 100000; do
  run=$scratch/$tasks
  /usr/bin/time -f '%e %U %S %M' -o "$scratch/time" "$minclue" serve quick --only figure-1 \
    --seeds "1-$((tasks / 4))" --listen 127.0.0.1:0 --out "$run" >"$scratch/out" 2>"$scratch/err" &
  until [[ -e $run/access.json ]]; do
    kill -0 $! || fail "the coordinator did not start"
    sleep 0.01
  done
  "$workers" "$run/access.json" 500
  wait $! || fail "the coordinator failed"
  [[ $(grep -c ,optimal, "$run/results.csv") == "$tasks" ]] || fail "runs are missing"
  awk -v tasks="$tasks" '{ printf "%d %.2f %.2f %d\n", tasks, $1, $2 + $3, $4 / 1024 }' "$scratch/time"
done
