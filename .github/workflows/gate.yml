# To gate your own project, copy this file and keep the `gate` job: install your project in place
# of ".[records]", and give `verify` your solver (`--solver FILE.py`) or your folder of cases.
name: gate

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install ".[records]"
      - run: quakelife verify cases --strict --json new.json --junit report/junit.xml --report report
      - name: What this change did
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          git worktree add ../base "$BASE" && cd ../base
          python -m venv .venv && .venv/bin/pip install ".[records]"
          .venv/bin/quakelife verify cases --json old.json || test -f old.json
          quakelife diff old.json "$GITHUB_WORKSPACE/new.json" >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: report
          path: report

  matrix:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", envs: "lint-types,oldest,accuracy" }
          - { python: "3.12", envs: "portable" }
          - { python: "3.13", envs: "unit-accuracy-convergence" }
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: pip install tox
      - run: tox -e ${{ matrix.envs }} --skip-missing-interpreters false
