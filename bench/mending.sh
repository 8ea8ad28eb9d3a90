#!/usr/bin/env bash
# mending.sh MINCLUE: `show`, and resuming in place and after a move, for a finished study of 50,000 runs on 1000 files.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=$(realpath "${1:?the minclue binary}")

mkdir -p "$scratch/here/in"
cd "$scratch/here"
for instance in $(seq 1000); do echo "$instance" >"in/$instance"; done
printf 'files = "in"\nseeds = "1-50"\n[[solver]]\ncommand = ["true", "{file}"]\n' >study.toml
timed() {
  measure "$minclue" "${@:2}"
  ((code == 0)) || fail "this failed: ${*:2}"
  echo "$1: $seconds s"
}

timed "The study" run study.toml
timed show show runs/study 777 true --seed 33
timed "Resuming in place" run study.toml
mv "$scratch/here" "$scratch/there"
cd "$scratch/there"
timed "Resuming after a move" run study.toml
