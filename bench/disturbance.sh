#!/usr/bin/env bash
# disturbance.sh MINCLUE [STUDIES]: studies of two identical configs, with a load that falls on one of them.
# It counts those that open with an unqualified "significant", and then the runs that are marked with no load.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=$(realpath "${1:?the minclue binary}") studies=${2:-20}

cd "$scratch"
mkdir in
for instance in $(seq 8); do echo $((3000000 + 200000 * instance)) >"in/$instance"; done
cat >study.toml <<'END'
files = "in"
[[solver]]
name = "work"
parameters.side = ["loaded", "free"]
shell = "echo {side} > side; awk '{ for (i = 0; i < $1; i++) sum += i }' {file}; echo free > side"
END
cpu=$(taskset -cp $$ | grep -o '[0-9]*$')
study() {
  rm -rf run
  measure taskset -c "$cpu" "$minclue" run study.toml --workers 1 --out run "$@"
  ((code == 0)) || fail "the study failed"
}

echo free >side
# shellcheck disable=SC2016 # the inner shell expands it
taskset -c "$cpu" bash -c 'while read -r side <side || [[ -e side ]]; do [[ $side == loaded ]] || sleep 0.01; done' 2>/dev/null &
load=$!
trap 'kill $load 2>/dev/null || true; rm -rf "$scratch"' EXIT
misled=0
for _ in $(seq "$studies"); do
  study
  if grep -q '^The difference is significant' out; then misled=$((misled + 1)); fi
done
kill $load
sed '/^$/q' out
echo "Under load: $misled of $studies studies call the difference significant."

study --seeds 1-12
echo "With no load: $(grep -c 'disturbed: lost' err || true) of 192 runs are marked."
