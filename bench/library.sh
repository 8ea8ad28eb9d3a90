#!/usr/bin/env bash
# Which bilevel programs below a folder are read, solved or refused, and why.
# Usage: bench/library.sh MINCLUE FOLDER [TIME_LIMIT]
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"

find "$2" -name '*.mps' -o -name '*.lp' -o -name '*.mps.gz' | sort | while read -r model; do
  measure "$1" bilevel "$model" --time-limit "${3:-1s}"
  printf '%s\t%s\n' "${model#"$2"/}" "$(cat "$scratch/err" "$scratch/out" | sed -n '1s/^# //; 1p')"
done | tee "$scratch/all"
cut -f 2 "$scratch/all" | cut -d : -f 1 | sort | uniq -c
