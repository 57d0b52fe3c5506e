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
