PYTHON ?= python3
BIN := .venv/bin

# Compiling only the modules that get imported, once, is far quicker than compiling every dependency.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint campaign fuzz bench soundness validator mutate clean

run: .venv/run.stamp
	$(BIN)/accreg solve --example logistic --method cubic-ar
	$(BIN)/accreg audit

test: .venv/dev.stamp
	$(BIN)/pytest -q -n auto --dist loadgroup

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

fuzz: .venv/dev.stamp
	$(BIN)/python tests/formats/fuzz.py

soundness: .venv/dev.stamp
	ACCREG_CAMPAIGN=1 $(BIN)/pytest -q tests/proofs

validator: .venv/dev.stamp
	$(BIN)/python tests/validation/campaign.py

bench: .venv/run.stamp
	$(BIN)/python -m benchmarks $(BENCH)

campaign: .venv/dev.stamp
	HYPOTHESIS_PROFILE=campaign $(BIN)/pytest -q -n auto tests/properties

mutate: .venv/dev.stamp
	$(BIN)/python tests/mutate.py $(MUTATE)

clean:
	rm -rf .venv build .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable .
	touch $@

.venv/dev.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ .venv/run.stamp
