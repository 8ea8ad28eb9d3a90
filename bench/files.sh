#!/usr/bin/env bash
# files.sh MINCLUE: the seconds from starting a study of 10,000 files to the start of its first run,
# with small files, and with sparse ones of 1 GB each.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=$(realpath "${1:?the minclue binary}")

cd "$scratch"
cat >study.toml <<'END'
files = "models/*/*.mps"
[[solver]]
command = ["bash", "-c", "echo $EPOCHREALTIME >> starts; sleep 60"]
END
for size in 4K 1G; do
  rm -rf models run starts
  mkdir -p models/{0..9}
  truncate -s "$size" models/{0..9}/{1..1000}.mps
  start=$EPOCHREALTIME
  "$minclue" run study.toml --workers 1 --out run >out 2>err &
  until [[ -s starts ]]; do
    kill -0 $! || fail "the study failed"
    sleep 0.05
  done
  kill $!
  wait $! || true
  awk -v start="$start" -v size="$size" '{ printf "%s each: %.2f s\n", size, $1 - start; exit }' starts
done
