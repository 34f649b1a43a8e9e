# The bundle is the same on every architecture, so it is built without emulation.
FROM --platform=$BUILDPLATFORM node:24-trixie AS bundle
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts/build.ts scripts/
COPY scripts/build scripts/build
COPY src src
RUN npm run build

# What differs by architecture: the PNG renderer, and two small programs in C.
FROM node:24-trixie AS native
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts
COPY deploy/image ./
RUN cc -Os -s -o healthcheck healthcheck.c && cc -Os -s -o without-huge-pages without-huge-pages.c

FROM gcr.io/distroless/nodejs24-debian13:nonroot
LABEL org.opencontainers.image.title="promshield" \
      org.opencontainers.image.description="Publishes chosen Prometheus values as badges, graphs and a status page" \
      org.opencontainers.image.licenses="MIT" \
      org.opencontainers.image.base.name="gcr.io/distroless/nodejs24-debian13:nonroot"
# The base image starts in a home folder that only its own user may enter.
WORKDIR /app
COPY LICENSE package.json ./
# The bundle holds every other dependency.
COPY --from=native /src/node_modules/@resvg /app/node_modules/@resvg
COPY --from=native /src/healthcheck /src/without-huge-pages /app/
COPY --from=bundle /src/dist /app/dist
# One malloc arena, which gives back what is freed. Each thread of the pool keeps memory once it has drawn a PNG.
ENV NODE_ENV=production MALLOC_ARENA_MAX=1 MALLOC_TRIM_THRESHOLD_=65536 MALLOC_MMAP_THRESHOLD_=32768 UV_THREADPOOL_SIZE=2
USER 65532:65532
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=5s CMD ["/app/healthcheck"]
# A small young generation keeps the heap within a 64Mi limit. See docs/performance.md.
# Without the two mid-tier compilers and the compiler thread it holds 6 MiB less, and hot code is as fast.
# With separate GC phases, the young generation grows past its limit while the old one is being marked.
ENTRYPOINT ["/app/without-huge-pages", "/nodejs/bin/node", \
            "--min-semi-space-size=3", "--max-semi-space-size=3", "--no-separate-gc-phases", \
            "--no-sparkplug", "--no-maglev", "--no-concurrent-recompilation", \
            "/app/dist/promshield.js"]
