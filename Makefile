PYTHON ?= python3
BIN = .venv/bin
# The tests start hundreds of processes, and without byte code each takes seconds longer.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run install test lint

run: install
	exec $(BIN)/pdsite serve $(ARGS)

install: .venv/installed

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports
	PDSITE_DATA_DIR=build/test-data $(BIN)/mypy

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("pdsite needs Python 3.11 or later: make PYTHON=..." if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml setup.py requirements.txt | $(BIN)/pip
	@echo "Installing into .venv; the first time takes a minute or two."
	$(BIN)/pip install --quiet --editable .
	@touch $@

# uv is five times quicker, but knows nothing of pip's settings, such as a mirror.
.venv/installed-dev: pyproject.toml setup.py requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --editable '.[dev]' || \
		$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@ .venv/installed
