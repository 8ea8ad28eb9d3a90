# Installs a missing compiler, CMake, libclang or Rust toolchain, then runs cargo.
CARGO := scripts/with-toolchain cargo

.PHONY: run build test lint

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
