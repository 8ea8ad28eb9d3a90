# Short tours through cities, for docs/guides/compare-heuristics.md. A line of input is "x y".
#   awk -f tour.awk -v rule=nearest|descent|annealing -v seed=1 FILE
# It prints each better tour's length. All rules but the first go on until they are stopped.

{ x[n + 0] = $1; y[n++] = $2 }

function distance(a, b) { return int(sqrt((x[a] - x[b]) ^ 2 + (y[a] - y[b]) ^ 2) + 0.5) }
function swap(i, j,    city) { city = tour[i]; tour[i] = tour[j]; tour[j] = city }
function report() { if (!best || total < best) { best = total; print "length " best; fflush() } }

END {
  srand(seed)
  print "cities " n
  for (i = 0; i < n; i++) { tour[i] = i; swap(i, int(rand() * (i + 1))) }
  if (rule != "descent")
    for (i = 1; i < n; i++)
      for (j = i + 1; j < n; j++)
        if (distance(tour[i - 1], tour[j]) < distance(tour[i - 1], tour[i])) swap(i, j)
  for (i = 0; i < n; i++) total += distance(tour[i], tour[(i + 1) % n])
  report()

  heat = rule == "annealing" ? total / n / 3 : 0
  while (rule != "nearest") {
    # Turning the stretch from i to j round replaces two edges.
    i = 1 + int(rand() * (n - 2)); j = i + 1 + int(rand() * (n - i - 1))
    before = tour[i - 1]; after = tour[(j + 1) % n]
    change = distance(before, tour[j]) + distance(tour[i], after) - distance(before, tour[i]) - distance(tour[j], after)
    heat *= 0.99998
    if (change >= -heat * log(1 - rand())) continue
    while (i < j) swap(i++, j--)
    total += change
    report()
  }
}
