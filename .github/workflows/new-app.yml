name: New app

on:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  blank:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: '24'
      - run: npm pack --pack-destination "$RUNNER_TEMP"
      - run: npx --yes --package ./terrace-*.tgz terrace new my-app --blank && my-app/.ci/run
        working-directory: ${{ runner.temp }}

  help-desk:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: '24'
      - run: npm ci
      - run: node tests/help-desk/run.js "$RUNNER_TEMP/desk"

  upgrade:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        kind: [sample, blank, clone]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: '24'
      - run: npm ci
      # Some of these need the whole history, and are skipped without it.
      - run: npm test -- unit cli/new cli/upgrade
        if: matrix.kind == 'sample'
      - run: tests/upgrade/end-to-end.sh ${{ matrix.kind }} "$RUNNER_TEMP/upgrade"
