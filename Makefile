# Each target sets up .venv for itself. ARGS is passed on, as in: make verify ARGS="--variant b1-as-printed"
PYTHON ?= python3
BIN := .venv/bin
CLI := $(BIN)/cluster-deletion
KERNELS := $(wildcard crosscheck/cluster_oracle/auto/kernels/*.py crosscheck/cluster_oracle/auto/kernels/*.pxd)
GENG ?= $(shell command -v geng || command -v nauty-geng)
LOWEST_TESTS := tests/graphs tests/cli/test_commands.py tests/cli/test_display.py tests/oracle/test_auto.py \
	tests/oracle/test_engines.py tests/oracle/test_guest.py tests/oracle/test_kernels.py \
	tests/cli/test_exports.py tests/cli/test_models.py tests/cli/test_proofs.py tests/oracle/exchange \
	tests/oracle/analysis/test_marking.py tests/reference/test_by_cluster.py tests/test_released.py

.PHONY: verify test test-lowest lint analyze proofs sweep mutate bench scale differential picture docs plot corpus

verify: .venv/.base
	$(CLI) verify $(ARGS)

test: .venv/.dev .venv/.mutation
	$(BIN)/pytest -q -n auto $(ARGS)

# The tests that lean on libraries, with each at the lowest version that pyproject.toml allows. It needs Python 3.11.
# Here the kernels check every index and every sum.
test-lowest: export CLUSTER_DELETION_CHECK_KERNELS := 1
test-lowest: .venv-lowest/.installed
	.venv-lowest/bin/pip install --quiet ".[testing]"
	.venv-lowest/bin/pytest -q -n auto $(LOWEST_TESTS) $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

analyze: .venv/.base
	$(CLI) analyze $(if $(findstring by-cluster,$(ARGS)),,--export out/configurations) $(ARGS)

# The machine-checked proofs. Only this target needs Coq.
proofs: .venv/.base
	$(MAKE) -C crosscheck/proofs PYTHON=../../$(BIN)/python

# All graphs on 1 to 9 vertices. If it is stopped, the next run resumes.
sweep: .venv/.base
	@test -n "$(GENG)" || { echo "make sweep needs geng, from nauty" >&2; exit 2; }
	mkdir -p out && for n in 1 2 3 4 5 6 7 8 9; do $(GENG) -q $$n || exit; done > out/all-graphs.g6
	$(CLI) verify out/all-graphs.g6 --engines tsur,bocker-damaschke,by-cluster,brute --optima-only --state out/sweep.json $(ARGS)
	rm out/sweep.json

mutate: .venv/.dev .venv/.mutation
	$(BIN)/python scripts/mutate.py

bench: .venv/.bench
	$(BIN)/python scripts/bench.py $(GRAPHS) $(ARGS)

scale: .venv/.base
	$(BIN)/python scripts/scale.py $(ARGS)

# Reads generated tables with each release too, so it needs the git history.
differential: .venv/.differential
	$(BIN)/python scripts/differential.py $(ARGS)

picture: .venv/.dev
	$(BIN)/python scripts/picture.py docs/trace.svg
	$(BIN)/python scripts/rule_pictures.py docs/rules

docs: .venv/.dev
	$(BIN)/python scripts/python_reference.py docs/python.md

plot: .venv/.bench
	$(BIN)/python scripts/plot_leaves.py docs/leaves.png

corpus: .venv/.base
	$(BIN)/python scripts/build_corpus.py

.venv/.base: pyproject.toml hatch_build.py $(KERNELS)
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: set PYTHON")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.dev .venv/.bench .venv/.differential .venv/.mutation: .venv/.%: .venv/.base
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@

.venv-lowest/.installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-lowest
	sed -n '/^dependencies/,/^]/s/^ *"\([a-z-]*\)>=\([^,"]*\).*/\1==\2/p' pyproject.toml > .venv-lowest/lowest.txt
	.venv-lowest/bin/pip install --quiet --no-compile -r .venv-lowest/lowest.txt jsonschema ortools pandas pytest pytest-xdist
	touch $@
