PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check

.PHONY: install demo test test-quick lint pins

install: .venv/.installed

demo: .venv/.installed
	$(BIN)/osi demo --office $(ARGS)

# The tests start hundreds of processes, which must not each compile the source. Files run in the
# order that tests/conftest.py gives them, so that both workers end together.
test test-quick: .venv/.installed-dev
	$(BIN)/python -m compileall -q model warehouse flows dashboard
	$(BIN)/python -m pytest -n 2 --dist loadfile --no-loadscope-reorder $(CHOICE) $(ARGS)

# No server and no browser: tests/conftest.py marks as slow whatever asks for one.
test-quick: CHOICE := -m 'not slow'

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pins:
	$(PYTHON) -m venv --clear .venv
	$(PIP) install --quiet --editable '.[dev,prefect-dask]'
	head -n 1 constraints.txt > constraints.new
	$(PIP) freeze --exclude-editable >> constraints.new
	mv constraints.new constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "OSI needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

# Compiled bytecode halves the time that Prefect's server takes to start.
.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) install --quiet --compile --constraint constraints.txt --editable .
	touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) install --quiet --compile --constraint constraints.txt --editable '.[dev,prefect-dask]'
	touch $@ .venv/.installed
