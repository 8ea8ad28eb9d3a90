# Branch and bound for a knapsack, for docs/guides/guard-against-regressions.md.
# The input is a number of items. They are made here, from the most to the least worth for their weight.

function search(i, room, value) {
  nodes++
  if (value > best) best = value
  if (i > n || value + room * worth[i] / weight[i] <= best) return
  if (weight[i] <= room) search(i + 1, room - weight[i], value + worth[i])
  search(i + 1, room, value)
}

{
  n = $1
  for (i = 1; i <= n; i++) {
    weight[i] = 20 + i * i * n % 61
    worth[i] = weight[i] * (3 * n - 2 * i)
    capacity += weight[i] / 2
  }
  search(1, capacity, 0)
  printf "{\"status\": \"optimal\", \"sense\": \"max\", \"best_solution\": %d, \"node_count\": %d}\n", best, nodes
}
