name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        # Every test runs on the first. The second starts the production server from the same build.
        include:
          - { node: '20.19', second: '24' }
          - { node: '24', second: '22' }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.second }}
      - run: echo "TEST_SECOND_NODE=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq pgbouncer caddy
      - run: .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-results-${{ matrix.node }}
          path: test-results

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    env:
      APP_URL: https://localhost
      AUTH_SECRET: a-secret-for-this-job-and-nothing-else
      SMTP_URL: smtp://127.0.0.1:2525
      MAIL_FROM: no-reply@example.com
      DATABASE_PASSWORD: owner-password
      POSTGRES_PASSWORD: superuser-password
    steps:
      - uses: actions/checkout@v5
      - run: docker compose up --build --wait
      # Caddy signs a certificate for localhost itself.
      - run: curl --fail --insecure --retry 5 --retry-all-errors https://localhost/api/health
      - run: docker compose exec -T app terrace seed --tenants 2
      - run: docker compose exec -T app terrace doctor
      - run: docker compose exec -T db /deploy/backup.sh /backups/ci
      - if: failure()
        run: docker compose logs
