PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test test-slow lint wheel-check compiled-check formula-check benchmarks solver-check

demo: .venv/installed
	@$(BIN)/python -m docs.demo

test: .venv/installed
	$(BIN)/python -m pytest -q -n 2 --dist loadfile -m "not slow"

test-slow: .venv/installed
	$(BIN)/python -m pytest -q -n 2 --dist loadgroup -m slow

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p airentry
	$(BIN)/lint-imports --no-logo --no-cache
	$(BIN)/airentry generate --check --fresh

wheel-check: .venv/installed
	$(BIN)/python .ci/check_wheel.py

compiled-check: .venv/installed
	AIRENTRY_ALL_MODELS=1 $(BIN)/python -m pytest -q -n 2 --dist loadgroup tests/compiler/test_compiled.py

formula-check: .venv/installed
	$(BIN)/python -m benchmarks.formulas

benchmarks: .venv/installed
	$(BIN)/python -m pip install -q -e ".[benchmark]"
	for name in generation evaluators compiled fitting conductivity scale trust posterior methods properties strength; do $(BIN)/python -m benchmarks.$$name || exit 1; done

solver-check: .venv/installed
	$(PYTHON) -m venv build/ogs
	build/ogs/$(notdir $(BIN))/python -m pip install -q ogs
	$(BIN)/python .ci/solver_check.py build/ogs/$(notdir $(BIN))

.venv/installed: pyproject.toml $(wildcard runtime/*/__init__.py)
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e ".[test,lint]"
	touch $@
