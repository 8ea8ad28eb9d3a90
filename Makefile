# Installs a missing compiler, CMake, libclang or Rust toolchain, then runs cargo.
CARGO := scripts/with-toolchain cargo

.PHONY: run build test lint paper dist

# For another study: make run ARGS="study.toml --workers 8"
run: ARGS = quick
run:
	$(CARGO) run --release --locked -- run $(ARGS)

build:
	$(CARGO) build --release --locked

# To add the tests that need outside data or tools: make test ARGS=--include-ignored
test:
	$(CARGO) test --workspace --locked -- $(ARGS)

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	git grep -zIlE '^#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs' | xargs -0 shellcheck

# These two build the binary, unless MINCLUE= names one.
BINARY = $(or $(MINCLUE),$(or $(CARGO_TARGET_DIR),target)/release/minclue)

# The authors' grids and results beside ours. For a first look: make paper ARGS="--only 0,31"
PAPER_URL ?= https://github.com/gtjusila/minimum-sudoku
PAPER_DIR ?= external/minimum-sudoku
PAPER_OUT ?= runs/paper
paper: $(if $(MINCLUE),,build)
	scripts/paper "$(BINARY)" "$(PAPER_URL)" "$(PAPER_DIR)" "$(PAPER_OUT)" $(ARGS)

DIST_DIR ?= dist
dist: $(if $(MINCLUE),,build)
	scripts/dist "$(BINARY)" "$(DIST_DIR)"
