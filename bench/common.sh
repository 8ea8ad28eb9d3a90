#!/usr/bin/env bash
# Shared by the benchmarks. They need bash 5 and GNU time.

# measure COMMAND...: runs it with its output in $scratch/out, and sets $seconds, $megabytes and $code.
# shellcheck disable=SC2034 # the caller reads them
measure() {
  local start=$EPOCHREALTIME
  code=0
  /usr/bin/time -q -f %M -o "$scratch/memory" "$@" >"$scratch/out" 2>"$scratch/err" || code=$?
  seconds=$(awk -v start="$start" -v end="$EPOCHREALTIME" 'BEGIN { printf "%.3f", end - start }')
  megabytes=$(($(<"$scratch/memory") / 1024))
}

# measure_cpu COMMAND...: the same, but $seconds is CPU time, which a busy machine changes far less.
# shellcheck disable=SC2034
measure_cpu() {
  local TIMEFORMAT='%3U %3S'
  code=0
  { time /usr/bin/time -q -f %M -o "$scratch/memory" "$@" >"$scratch/out" 2>"$scratch/err"; } 2>"$scratch/cpu" || code=$?
  seconds=$(awk '{ print $1 + $2 }' "$scratch/cpu")
  megabytes=$(($(<"$scratch/memory") / 1024))
}

# grid_of ID FILE
grid_of() {
  awk -v id="$1" '$1 == id { sub(/\r/, ""); print $2 }' "$2"
}

# geomean COLUMN FILE
geomean() {
  awk -v column="$1" '{ sum += log($column) } END { printf "%.3f", exp(sum / NR) }' "$2"
}

ratio() {
  awk -v a="$1" -v b="$2" 'BEGIN { printf "%.3f", a / b }'
}

fail() {
  echo "$*" >&2
  cat "$scratch/out" "$scratch/err" >&2
  exit 1
}

export LC_ALL=C
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
