# Installs a missing compiler, CMake, libclang or Rust toolchain, then runs cargo.
CARGO := scripts/with-toolchain cargo
TARGET_DIR := $(abspath $(or $(CARGO_TARGET_DIR),target))

# Tests and lints reuse the release's build of HiGHS and the dependencies, and put their own binary
# elsewhere. Cargo before 1.91 has no build directory, and builds everything for them once more.
TEST_CARGO := CARGO_BUILD_BUILD_DIR="$(TARGET_DIR)" $(CARGO)
TEST_FLAGS := --workspace --locked --release --config .cargo/tests.toml --target-dir "$(TARGET_DIR)/tests"

.PHONY: run build test test-cluster check lint paper portable dist wheel first-build

# For another study: make run ARGS="study.toml --workers 8"
run: ARGS = quick
run: first-build
	$(CARGO) run --release --locked -- run $(ARGS)

build: first-build
	$(CARGO) build --release --locked

# To add the tests that need outside data or tools: make test ARGS=--include-ignored
# To build and run only some: make test ONLY="--test cli" ARGS=solve::
test: first-build
	$(TEST_CARGO) test $(TEST_FLAGS) $(ONLY) -- $(ARGS)

# Every test on a private SLURM, side by side. It needs root, and takes about three minutes.
test-cluster:
	scripts/slurm-tools
	scripts/with-slurm $(MAKE) test ONLY="--test cli" ARGS="--include-ignored --test-threads 32 slurm::"

check:
	$(TEST_CARGO) check $(TEST_FLAGS) $(ONLY)

lint:
	$(CARGO) fmt --all --check
	$(TEST_CARGO) clippy $(TEST_FLAGS) --all-targets -- -D warnings
	git grep -zIlE '^#!.*[/ ](ba)?sh$$' -- ':!*.md' ':!*.rs' | xargs -0 shellcheck

FIRST_BUILD_CPU_MINUTES := 10
first-build:
	@ls "$(TARGET_DIR)"/release/deps/libhighs_sys-*.rlib >/dev/null 2>&1 || \
		echo "The first build compiles HiGHS and every dependency: about" \
		"$$(($(FIRST_BUILD_CPU_MINUTES) / $$(nproc) + 1)) minutes on this machine. Later ones reuse them." >&2

# It builds the binary, unless MINCLUE= names one.
BINARY = $(or $(MINCLUE),$(TARGET_DIR)/release/minclue)

# The authors' grids and results beside ours. For a first look: make paper ARGS="--only 0,31"
PAPER_URL ?= https://github.com/gtjusila/minimum-sudoku
PAPER_DIR ?= external/minimum-sudoku
PAPER_OUT ?= runs/paper
paper: $(if $(MINCLUE),,build)
	scripts/paper "$(BINARY)" "$(PAPER_URL)" "$(PAPER_DIR)" "$(PAPER_OUT)" $(ARGS)

# One static binary, for a cluster with any C library or none. Only its last crate is compiled anew.
PORTABLE_DIR ?= $(TARGET_DIR)/portable
PORTABLE = $(or $(MINCLUE),$(PORTABLE_DIR)/release/minclue)
portable: first-build
	$(TEST_CARGO) rustc --release --locked --bin minclue --target-dir "$(PORTABLE_DIR)" $(PORTABLE_FLAGS) \
		-- -C target-feature=+crt-static -C strip=debuginfo

# These two pack that binary, unless MINCLUE= names one.
DIST_DIR ?= dist
dist: $(if $(MINCLUE),,portable)
	scripts/dist "$(PORTABLE)" "$(DIST_DIR)"

wheel: $(if $(MINCLUE),,portable)
	scripts/wheel.py "$(PORTABLE)" "$(DIST_DIR)"
