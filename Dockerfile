FROM node:26-trixie-slim AS build
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts/build.ts scripts/
COPY src src
RUN npm run build

FROM node:26-trixie-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts

FROM gcr.io/distroless/nodejs26-debian13:nonroot
LABEL org.opencontainers.image.title="promshield" \
      org.opencontainers.image.description="Publishes chosen Prometheus values as badges, graphs and a status page" \
      org.opencontainers.image.base.name="gcr.io/distroless/nodejs26-debian13:nonroot"
# The base image starts in a home folder that only its own user may enter.
WORKDIR /app
COPY --from=dependencies /app /app
COPY --from=build /src/dist /app/dist
# One malloc arena, which gives back what is freed.
ENV NODE_ENV=production MALLOC_ARENA_MAX=1 MALLOC_TRIM_THRESHOLD_=65536 MALLOC_MMAP_THRESHOLD_=32768
USER 65532:65532
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=5s CMD ["/nodejs/bin/node", "/app/dist/promshield.js", "health"]
# Node 26 needs these to fit 64Mi, and they work only from the start. Its lighter compiler, Maglev, stays on.
ENTRYPOINT ["/nodejs/bin/node", "--optimize-for-size", "--no-turbofan", "--no-concurrent-recompilation", "/app/dist/promshield.js"]
