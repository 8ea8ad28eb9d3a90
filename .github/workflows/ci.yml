name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # Debian has the SLURM and the solvers that the tests were written against. The test cluster needs namespaces.
    container:
      image: rust:bookworm
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
        with:
          # Earlier releases are checked against today's crates.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run
