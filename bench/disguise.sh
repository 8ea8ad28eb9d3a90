#!/usr/bin/env bash
# disguise.sh MINCLUE GRID SEED PREFIX [arguments of minclue export]: writes PREFIX.mps and PREFIX.aux, the bilevel
# model of a 9x9 grid under a random symmetry. Its rows and columns get new names and a new order.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
minclue=${1:?the minclue binary} grid=${2:?a grid} seed=${3:?a seed} prefix=${4:?where to write}
shift 4

shuffle='function shuffle(order, count,  at, other) {
  for (at = 0; at < count; at++) { other = int(rand() * (at + 1)); order[at] = order[other]; order[other] = at }
}'
image=$(awk -v grid="$grid" -v seed="$seed" "$shuffle"'
  function lines(order,  band, at, bands, inner) {
    shuffle(bands, 3)
    for (band = 0; band < 3; band++) {
      shuffle(inner, 3)
      for (at = 0; at < 3; at++) order[3 * band + at] = 3 * bands[band] + inner[at]
    }
  }
  BEGIN {
    srand(seed); lines(rows); lines(columns); shuffle(digits, 9); turned = rand() < 0.5
    for (cell = 0; cell < 81; cell++) {
      row = rows[int(cell / 9)]; column = columns[cell % 9]
      printf "%d", 1 + digits[substr(grid, 1 + (turned ? 9 * column + row : 9 * row + column), 1) - 1]
    }
  }')
"$minclue" export "$image" --by-name --out "$scratch/model" "$@"

awk -v seed="$seed" -v prefix="$prefix" "$shuffle"'
  BEGIN { srand(seed); mps = prefix ".mps"; rows = columns = 0; name["OBJ"] = "OBJ" }
  NR > FNR { if ($1 in name) $1 = name[$1]; if ($1 != "@MPS" && $1 != "model.mps") print >(prefix ".aux"); next }
  /^[A-Z]/ { section = $1 }
  /^ / && section == "ROWS" && $1 != "N" { kind[rows] = $1; row[rows++] = $2 }
  /^ / && section == "COLUMNS" && $1 != "MARKER" {
    if (!($1 in entries)) column[columns++] = $1
    entries[$1] = entries[$1] " " $2 " " $3
  }
  /^RHS/ {
    print "NAME\nROWS\n N OBJ" >mps
    shuffle(order, rows)
    for (at = 0; at < rows; at++) print "", kind[order[at]], (name[row[order[at]]] = "r" at) >mps
    print "COLUMNS\n MARKER \047MARKER\047 \047INTORG\047" >mps
    shuffle(order, columns)
    for (at = 0; at < columns; at++) {
      count = split(entries[column[order[at]]], entry)
      name[column[order[at]]] = "c" at
      for (part = 1; part < count; part += 2) print "", "c" at, name[entry[part]], entry[part + 1] >mps
    }
    print " MARKER \047MARKER\047 \047INTEND\047" >mps
  }
  /^(RHS|BOUNDS|ENDATA)/ { print >mps }
  /^ / && section == "RHS" { print "", $1, name[$2], $3 >mps }
  /^ / && section == "BOUNDS" { print "", $1, $2, name[$3], $4 >mps }
' "$scratch/model.mps" "$scratch/model.aux"
