name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    # Named, it runs with pipefail.
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      matrix:
        node: [20, 22, 26]
    # The tests take their Prometheus, VictoriaMetrics and exporters from Debian.
    container:
      image: node:${{ matrix.node }}-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v5
      - name: Let git use a checkout that belongs to the runner's user
        run: git config --global --add safe.directory '*'
      - run: .ci/run

  image:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - name: Build
        run: docker build --tag promshield .
      - name: Start it locked down, beside a Prometheus
        run: |
          docker network create test
          docker run --detach --name prometheus --network test prom/prometheus:v3.5.0
          docker run --detach --name promshield --network test --memory 64m --memory-swap 64m \
            --read-only --cap-drop ALL --user 65534 --publish 127.0.0.1:8080:8080 \
            --env PROMETHEUS_URL=http://prometheus:9090 --volume "$PWD/.github/smoke-test:/config:ro" promshield
      - name: Ask for a badge and a PNG
        run: |
          get() { curl --silent --show-error --fail --retry 30 --retry-all-errors --retry-delay 1 "http://127.0.0.1:8080/$1"; }
          # An image has the status 200 even after an error, so the JSON is what waits for Prometheus.
          get 'answer?format=raw'
          get badges/answer | grep --only-matching 'aria-label="answer: 42"'
          get 'graphs/line?format=png' > "$RUNNER_TEMP/graph.png"
          file "$RUNNER_TEMP/graph.png" | grep 'PNG image data, 600 x 200'
      - name: Check its health
        run: |
          docker exec promshield /app/healthcheck
          test "$(docker inspect --format '{{.State.OOMKilled}}' promshield)" = false
      - name: Show its log
        if: always()
        run: docker logs promshield

  release:
    if: github.ref_type == 'tag'
    needs: [checks, image]
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
      packages: write
      id-token: write
      attestations: write
    env:
      REGISTRY: ghcr.io
    steps:
      - uses: actions/checkout@v5
      - uses: azure/setup-helm@v4
      - name: Name the release
        id: names
        run: |
          version=$(node --print 'require("./package.json").version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but package.json has the version $version"
            exit 1
          fi
          echo "version=$version" >> "$GITHUB_OUTPUT"
          echo "image=$REGISTRY/${GITHUB_REPOSITORY,,}" >> "$GITHUB_OUTPUT"
      - uses: docker/setup-qemu-action@v3
      - uses: docker/setup-buildx-action@v3
      - uses: docker/login-action@v3
        with:
          registry: ${{ env.REGISTRY }}
          username: ${{ github.actor }}
          password: ${{ github.token }}
      - uses: docker/metadata-action@v5
        id: metadata
        with:
          images: ${{ steps.names.outputs.image }}
          tags: |
            type=semver,pattern={{version}}
            type=semver,pattern={{major}}.{{minor}}
      - name: Publish the image
        id: image
        uses: docker/build-push-action@v6
        with:
          context: .
          platforms: linux/amd64,linux/arm64
          push: true
          provenance: mode=max
          tags: ${{ steps.metadata.outputs.tags }}
          labels: ${{ steps.metadata.outputs.labels }}
      - uses: actions/attest-build-provenance@v3
        with:
          subject-name: ${{ steps.names.outputs.image }}
          subject-digest: ${{ steps.image.outputs.digest }}
          push-to-registry: true
      - name: Package the chart
        env:
          IMAGE: ${{ steps.names.outputs.image }}
          VERSION: ${{ steps.names.outputs.version }}
        run: |
          cp --recursive deploy/helm/promshield "$RUNNER_TEMP/chart"
          cp LICENSE "$RUNNER_TEMP/chart"
          sed --in-place "s|^  repository: promshield$|  repository: $IMAGE|" "$RUNNER_TEMP/chart/values.yaml"
          helm package "$RUNNER_TEMP/chart" --version "$VERSION" --app-version "$VERSION" --destination "$RUNNER_TEMP"
      - name: Publish the chart
        id: chart
        env:
          IMAGE: ${{ steps.names.outputs.image }}
          TOKEN: ${{ github.token }}
        run: |
          helm registry login "$REGISTRY" --username "$GITHUB_ACTOR" --password-stdin <<< "$TOKEN"
          helm push "$RUNNER_TEMP"/promshield-*.tgz "oci://$IMAGE/charts" 2>&1 | tee "$RUNNER_TEMP/push.log"
          digest=$(grep --only-matching --max-count 1 'sha256:[0-9a-f]*' "$RUNNER_TEMP/push.log")
          echo "digest=$digest" >> "$GITHUB_OUTPUT"
      - uses: actions/attest-build-provenance@v3
        with:
          subject-name: ${{ steps.names.outputs.image }}/charts/promshield
          subject-digest: ${{ steps.chart.outputs.digest }}
          push-to-registry: true
