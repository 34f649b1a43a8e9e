import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const withServers = {
  globalSetup: 'test/support/fetch-prometheus.ts',
  setupFiles: 'test/support/setup.ts',
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    // Vitest would leave a core free, and so run one file at a time on two. Integration tests mostly wait for servers.
    maxWorkers: availableParallelism() + 1,
    // What runs only in the built command, such as most of src/cli, is in another process and counts as not covered.
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'html'] },
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{integration,system}/**'],
          setupFiles: withServers.setupFiles,
          testTimeout: 30_000,
        },
      },
      {
        test: { name: 'integration', include: ['test/integration/**/*.test.ts'], ...withServers, testTimeout: 60_000 },
      },
      // One file at a time, because several put the machine under load.
      {
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          ...withServers,
          testTimeout: 300_000,
          fileParallelism: false,
        },
      },
    ],
  },
});
