#!/usr/bin/env bash
# scale.sh MINCLUE SIMULATED_WORKERS [TASKS...]: the coordinator's time and memory with 500 workers that
# answer at once, up to the last result and with the report, beside the memory that its job would ask for.
# Build both with: cargo build --release --bins --example simulated-workers
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

minclue=$1 workers=$2 sizes=${*:3}

# Leaves the CPU ticks and the peak kB of a coordinator in $scratch/serving, as of its last moment of serving.
watch_serving() {
  local stat peak
  while read -ra stat <"/proc/$1/stat" && peak=$(grep VmHWM "/proc/$1/status") &&
    [[ $(<"$run/access.json") == *serving* ]]; do
    echo "$((stat[13] + stat[14])) ${peak//[^0-9]/}" >"$scratch/serving"
    sleep 0.1
  done
}

echo "tasks serving_cpu_seconds serving_mb total_cpu_seconds total_mb job_mb"
for tasks in ${sizes:-10000 100000 1000000}; do
  run=$scratch/$tasks
  study=(quick --only figure-1 --seeds "1-$((tasks / 4))" --out "$run")
  job=$(PATH=/nowhere "$minclue" slurm submit "${study[@]}" --memory-limit 1M --dry-run 2>"$scratch/err" |
    sed -n 's/^#SBATCH --mem=\(.*\)M/\1/p' | sort -n | sed -n 1p)
  /usr/bin/time -f '%U %S %M' -o "$scratch/time" "$minclue" serve "${study[@]}" --listen 127.0.0.1:0 \
    >"$scratch/out" 2>"$scratch/err" &
  timer=$!
  until [[ -e $run/access.json ]]; do
    kill -0 $timer || fail "the coordinator did not start"
    sleep 0.01
  done
  read -r _ coordinator _ <"$run/owner"
  watch_serving "$coordinator" &
  "$workers" "$run/access.json" 500
  wait $timer || fail "the coordinator failed"
  wait
  [[ $(grep -c ,optimal, "$run/results.csv") == "$tasks" ]] || fail "runs are missing"
  paste -d ' ' "$scratch/serving" "$scratch/time" | awk -v tasks="$tasks" -v job="$job" -v hertz="$(getconf CLK_TCK)" \
    '{ printf "%d %.1f %d %.1f %d %d\n", tasks, $1 / hertz, $2 / 1024, $3 + $4, $5 / 1024, job }'
  rm -r "$run"
done
