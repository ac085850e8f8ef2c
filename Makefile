PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check

.PHONY: install demo test lint pins

install: .venv/.installed

demo: .venv/.installed
	$(BIN)/osi demo $(ARGS)

test: .venv/.installed-dev
	$(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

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
