#!/usr/bin/env bash
# checking.sh MINCLUE PYTHON: the check of a solution of a model with 10 million nonzeros, against
# HiGHS's time to read that model. PYTHON is an interpreter that has the PyPI package highspy.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=$(realpath "${1:?the minclue binary}") python=${2:?a Python with highspy}

awk -v solution="$scratch/ones.sol" 'BEGIN {
  srand(1); rows = 200000; columns = 500000; each = 20
  print "NAME\nROWS\n N cost"
  for (row = 0; row < rows; row++) print " G r" row
  print "COLUMNS"
  for (column = 0; column < columns; column++) {
    print " x" column, "cost", 1
    for (at = 0; at < each; at++) printf " x%d r%d %.4f\n", column, (at + rand()) * rows / each, 1 + rand()
    print "x" column, 1 >solution
  }
  print "RHS"
  for (row = 0; row < rows; row++) print " rhs r" row, 1
  print "ENDATA"
}' >"$scratch/large.mps"
printf 'files = "large.mps"\n[[solver]]\ncommand = ["cp", "ones.sol", "{solution}"]\n' >"$scratch/study.toml"

measure "$python" -c 'import sys, highspy; highspy.Highs().readModel(sys.argv[1])' "$scratch/large.mps"
((code == 0)) || fail "HiGHS cannot read the model"
peer=$seconds
echo "HiGHS reads it: $seconds s, $megabytes MB"
measure "$minclue" run "$scratch/study.toml" --out "$scratch/run"
grep -q ,passed, "$scratch/run/results.csv" || fail "the solution did not pass"
echo "A whole study, with hashing and checking it: $seconds s ($(ratio "$seconds" "$peer") of that), $megabytes MB"
