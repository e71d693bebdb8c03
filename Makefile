PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench

# A record is never overwritten, so the demo closes its half-year in a fresh copy of the example.
CLOSING := results/demo-closing

demo: .venv/.installed
	$(BIN)/gridaudit audit four-countries --out results/demo
	rm -rf $(CLOSING)
	cp -R scenarios/peru-closing $(CLOSING)
	$(BIN)/gridaudit audit $(CLOSING) --seal $(CLOSING)/2024-H1.zip --out $(CLOSING)/1-audit
	$(BIN)/gridaudit credits $(CLOSING) --out $(CLOSING)/2-credits
	$(BIN)/gridaudit letters $(CLOSING) --out $(CLOSING)/3-letters
	$(BIN)/gridaudit filings $(CLOSING) --out $(CLOSING)/4-filings
	$(BIN)/gridaudit verify $(CLOSING)/2024-H1.zip
	$(BIN)/gridaudit credits $(CLOSING)/after-claim.yaml --out $(CLOSING)/5-top-up
	$(BIN)/gridaudit overview $(CLOSING)/2024-H1.zip results/demo --out $(CLOSING)/6-overview
	@echo "To do all this in a browser: $(BIN)/gridaudit serve results"

test: .venv/.dev
	$(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks

.venv/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q engine
	touch $@

.venv/.dev .venv/.bench: .venv/.%: .venv/.installed
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
