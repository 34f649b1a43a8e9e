name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      matrix:
        node: [20, 26]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: .ci/run

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - name: Build
        run: >-
          docker build --tag promshield
          --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
          --label "org.opencontainers.image.revision=$GITHUB_SHA" .
      - name: Serve a badge, locked down
        run: |
          docker run --detach --name promshield --read-only --cap-drop ALL --user 65534 --memory 64m \
            --publish 127.0.0.1:8080:8080 --env PROMETHEUS_URL=http://127.0.0.1:9090 \
            --volume "$PWD/deploy/compose/promshield:/config:ro" promshield
          curl --fail --retry 10 --retry-all-errors --retry-delay 1 http://127.0.0.1:8080/badges/cpu | grep '<svg'
          docker exec promshield /nodejs/bin/node /app/dist/promshield.js health
