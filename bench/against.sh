#!/usr/bin/env bash
# against.sh OLD NEW [ROUNDS]: the time of the same work under two builds, taken in turns.
# It prints the least seconds of each over the rounds, and their ratio.
set -euo pipefail
# shellcheck source=bench/common.sh
source "$(dirname "$0")/common.sh"
binaries=("$(realpath "${1:?the old binary}")" "$(realpath "${2:?the new binary}")") rounds=${3:-3}

cd "$scratch"
"${binaries[0]}" instances generate --count 3 --seed 4711 >nine.txt
"${binaries[0]}" instances generate --count 2 --size 6 --seed 4711 >six.txt
printf 'instances = "1234341221434321"\n[[solver]]\ncommand = ["/bin/true"]\n' >true.toml

compare() {
  for _ in $(seq "$rounds"); do
    for side in 0 1; do
      rm -rf run
      measure "${binaries[side]}" "$@"
      ((code == 0)) || fail "this failed: $*"
      echo "$side $seconds"
    done
  done | awk -v work="$*" '!($1 in least) || $2 < least[$1] { least[$1] = $2 }
    END { printf "%.3f %.3f %.2f %s\n", least[0], least[1], least[1] / least[0], work }'
}

echo "old new ratio work"
compare solve nine.txt --method bands
compare solve six.txt --method bilevel --cuts 10
compare solve six.txt --method cutting-plane --cuts 10
compare solve six.txt --method branch-and-cut --cuts 10
compare sparse benchmark --method l1
compare edge-matching solve m8-l22 --only 1,2
compare run true.toml --seeds 1-2000 --workers 2 --out run
