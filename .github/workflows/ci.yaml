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
        node: [20, 24, 26]
    # The tests take their Prometheus, VictoriaMetrics and exporters from Debian.
    container:
      image: node:${{ matrix.node }}-bookworm
      # buildah mounts folders into the image that it builds.
      options: --init --privileged
    steps:
      - uses: actions/checkout@v5
      - name: Let git use a checkout that belongs to the runner's user
        run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v3
        with:
          init-shell: none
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
        run: |
          docker build --tag promshield \
            --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" \
            --label "org.opencontainers.image.revision=$GITHUB_SHA" \
            --label "org.opencontainers.image.version=$(node --print 'require("./package.json").version')" .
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
      # The release publishes these very files, and builds no image of its own.
      - name: Save the tested image and its SBOM
        if: github.ref_type == 'tag'
        run: |
          mkdir "$RUNNER_TEMP/tested"
          docker save --output "$RUNNER_TEMP/tested/image-$RUNNER_ARCH.tar" promshield
          docker cp promshield:/app/dist/sbom.cdx.json "$RUNNER_TEMP/tested/sbom-$RUNNER_ARCH.cdx.json"
      - uses: actions/upload-artifact@v7
        if: github.ref_type == 'tag'
        with:
          name: tested-${{ runner.arch }}
          path: ${{ runner.temp }}/tested
          if-no-files-found: error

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
      - uses: azure/setup-helm@v5
      - uses: sigstore/cosign-installer@v4.1.2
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
      - uses: actions/download-artifact@v8
        with:
          pattern: tested-*
          merge-multiple: true
          path: ${{ runner.temp }}/tested
      # buildah, Helm and cosign all read Docker's credentials.
      - uses: docker/login-action@v4
        with:
          registry: ${{ env.REGISTRY }}
          username: ${{ github.actor }}
          password: ${{ github.token }}
      - name: Publish the tested images
        id: image
        env:
          IMAGE: ${{ steps.names.outputs.image }}
          VERSION: ${{ steps.names.outputs.version }}
        run: |
          buildah manifest create tested
          for archive in "$RUNNER_TEMP"/tested/image-*.tar; do
            buildah manifest add tested "docker-archive:$archive"
          done
          push() { buildah manifest push --all --format v2s2 --digestfile "$RUNNER_TEMP/digest" tested "docker://$IMAGE:$1"; }
          # A prerelease, such as 1.2.0-rc.1, moves no other tag.
          if [[ $VERSION != *-* ]]; then
            push "${VERSION%.*}"
            push latest
          fi
          push "$VERSION"
          echo "digest=$(cat "$RUNNER_TEMP/digest")" >> "$GITHUB_OUTPUT"
      - name: Publish the chart
        id: chart
        env:
          IMAGE: ${{ steps.names.outputs.image }}
          VERSION: ${{ steps.names.outputs.version }}
        run: |
          chart=$RUNNER_TEMP/chart
          cp --recursive deploy/helm/promshield "$chart"
          cp LICENSE "$chart"
          sed --in-place "s|^  repository: promshield$|  repository: $IMAGE|" "$chart/values.yaml"
          source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY
          printf 'home: %s\nsources: [%s]\n' "$source" "$source" >> "$chart/Chart.yaml"
          helm package "$chart" --version "$VERSION" --app-version "$VERSION" --destination "$RUNNER_TEMP"
          helm push "$RUNNER_TEMP/promshield-$VERSION.tgz" "oci://$IMAGE/charts" 2>&1 | tee "$RUNNER_TEMP/push.log"
          digest=$(grep --only-matching --max-count 1 'sha256:[0-9a-f]*' "$RUNNER_TEMP/push.log")
          echo "digest=$digest" >> "$GITHUB_OUTPUT"
      # Keyless: the signature's certificate names this workflow and the tag.
      - name: Sign the image, its SBOM and the chart
        env:
          IMAGE: ${{ steps.names.outputs.image }}@${{ steps.image.outputs.digest }}
          CHART: ${{ steps.names.outputs.image }}/charts/promshield@${{ steps.chart.outputs.digest }}
        run: |
          cosign sign --yes --recursive "$IMAGE"
          # The bundle is the same on every architecture.
          cosign attest --yes --type cyclonedx --predicate "$RUNNER_TEMP/tested/sbom-X64.cdx.json" "$IMAGE"
          cosign sign --yes "$CHART"
      - uses: actions/attest-build-provenance@v3
        with:
          subject-name: ${{ steps.names.outputs.image }}
          subject-digest: ${{ steps.image.outputs.digest }}
          push-to-registry: true
      - uses: actions/attest-build-provenance@v3
        with:
          subject-name: ${{ steps.names.outputs.image }}/charts/promshield
          subject-digest: ${{ steps.chart.outputs.digest }}
          push-to-registry: true
