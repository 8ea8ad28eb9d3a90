#!/usr/bin/env bash
# Times the report of 20,000 and of 200,000 made-up rows, and its page if chromium is installed.
#   bench/report.sh MINCLUE [CONFIGS]
# With OTHER=another/minclue, it only compares the CPU time of the two on 200,000 rows, in turns.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} configs=${2:-4}

# results ROWS: as wide as those of a real study, with a tenth of the runs stopped.
results() {
  awk -v rows="$1" -v configs="$configs" 'BEGIN {
    srand(1)
    grid = "123456789456789123789123456234567891567891234891234567345678912678912345912345678"
    dots = grid; gsub(/./, ".", dots)
    print "instance,config,method,cut_count,seed,status,best_solution,lower_bound,gap,runtime,cut_time,cpu_time," \
      "node_count,lazy_cuts,puzzle,grid,peak_memory_mb,time_limit,memory_limit_mb,host,cpu_type,attempts,version,message"
    for (row = 0; row < rows; row++) {
      cuts = 500 * (1 + row % configs)
      if (cuts == 500) { hardness = exp(6 * rand()); best = 17 + int(3 * rand()) }
      stopped = rand() < 0.1
      cut_time = rand() * cuts / 5000
      runtime = stopped ? 3600 - cut_time : hardness * exp(2 * rand())
      printf "%d,search-%d,search,%d,0,%s,%d,%d,%.6f,%.6f,%.6f,%.6f,%d,%d,%s,%s,12.5,3600,16384,node1,AMD EPYC,1,0.1.0,\n",
        row / configs, cuts, cuts, stopped ? "time_limit" : "optimal", best, best - stopped, 100 * stopped / best,
        runtime, cut_time, runtime + cut_time, runtime * 1e5 * (1 + rand()), 1000 * rand(),
        substr(grid, 1, best) substr(dots, best + 1), grid
    }
  }'
}

# Prints the milliseconds that the page takes to load, and to sort and filter the table of every run.
time_page() {
  local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync "--user-data-dir=$scratch/browser")
  ((EUID != 0)) || flags+=(--no-sandbox)
  cat >>"$1" <<'END'
<script>
const folded = document.getElementById("Runs");
folded.open = true;
folded.dispatchEvent(new Event("toggle"));
const runs = document.getElementById("tables/runs"), headings = runs.querySelectorAll("thead tr:last-child th"), box = runs.querySelector("input");
const timed = (act) => { const start = performance.now(); act(); runs.offsetHeight; return Math.round(performance.now() - start); };
const load = Math.round(performance.now()) + timed(() => {});
const byNumber = timed(() => headings[6].click()), byName = timed(() => headings[0].click());
const filter = timed(() => { box.value = "time_limit 1000"; box.dispatchEvent(new Event("input")); });
document.documentElement.textContent = `page: load ${load} ms, sort by number ${byNumber} ms, by name ${byName} ms, filter ${filter} ms`;
</script>
END
  chromium "${flags[@]}" --dump-dom "file://$1" 2>"$scratch/err" | grep -o 'page: load [0-9][^<]*' || fail "the page did not load"
}

# cpu_seconds BINARY
cpu_seconds() {
  /usr/bin/time -f '%U %S' -o "$scratch/cpu" "$1" report "$scratch/results.csv" --out "$scratch/report" \
    >"$scratch/out" 2>"$scratch/err" || fail "the report failed"
  rm -r "$scratch/report"
  awk '{ print $1 + $2 }' "$scratch/cpu"
}

if [[ -n ${OTHER:-} ]]; then
  results 200000 >"$scratch/results.csv"
  for _ in 1 2 3 4 5; do
    cpu_seconds "$minclue" >>"$scratch/ours"
    cpu_seconds "$OTHER" >>"$scratch/other"
  done
  ours=$(sort -n "$scratch/ours" | sed -n 3p) other=$(sort -n "$scratch/other" | sed -n 3p)
  echo "200000 rows, median CPU time of 5: $ours s against $other s, a ratio of $(ratio "$ours" "$other")"
  exit
fi

for rows in 20000 200000; do
  results "$rows" >"$scratch/results.csv"
  measure "$minclue" report "$scratch/results.csv" --out "$scratch/$rows"
  ((code == 0 && $(wc -l <"$scratch/$rows/tables/runs.csv") == rows + 1)) || fail "the report failed"
  echo "$rows rows: $seconds s, $megabytes MB, a page of $(($(wc -c <"$scratch/$rows/report.html") / 1024)) KB"
  if command -v chromium >/dev/null; then
    time_page "$scratch/$rows/report.html"
  fi
done
