import { spawnSync } from 'node:child_process';
import { OperatorError } from '../../src/lib/errors.ts';
import { getCurrentBackends } from './get-current-backends.ts';
import { getPrometheus, onPath, type PrometheusTools } from './get-prometheus.ts';
import type { Running } from './processes.ts';
import { type PrometheusOptions, startPrometheus } from './prometheus.ts';
import { startVictoriaMetrics } from './victoria-metrics.ts';

export type BackendOptions = Pick<PrometheusOptions, 'history' | 'scrapeConfigs' | 'port' | 'flags'>;

export interface RunningBackend extends Running {
  url: string;
}

export interface Backend {
  name: string;
  kind: 'prometheus' | 'victoria-metrics';
  /** Starts it on loopback. Queries see all of `history` by the time this resolves. */
  start(options?: BackendOptions): Promise<RunningBackend>;
}

/** Fails unless this is the Prometheus that a test says it runs against. */
function requireMajor(major: number, tools: PrometheusTools): PrometheusTools {
  const { stdout, stderr } = spawnSync(tools.prometheus, ['--version'], { encoding: 'utf8' });
  const version = /version (\S+)/.exec(stdout + stderr)?.[1];
  if (version?.startsWith(`${major}.`)) return tools;
  throw new OperatorError(`Prometheus ${major} is needed, but ${tools.prometheus} is version ${version}`);
}

function installedVictoriaMetrics(): string {
  const program = onPath('victoria-metrics');
  if (!program) throw new OperatorError('victoria-metrics is not on PATH; install the Debian package of that name');
  return program;
}

/** The servers that the system tests run against, for `describe.each(BACKENDS)('$name', …)`. */
export const BACKENDS: readonly Backend[] = [
  {
    name: 'Prometheus 2',
    kind: 'prometheus',
    start: async (options) => startPrometheus({ ...options, tools: requireMajor(2, await getPrometheus()) }),
  },
  {
    name: 'Prometheus 3',
    kind: 'prometheus',
    start: async (options) => startPrometheus({ ...options, tools: requireMajor(3, getCurrentBackends()) }),
  },
  {
    name: 'VictoriaMetrics (Debian stable)',
    kind: 'victoria-metrics',
    start: async (options) => startVictoriaMetrics(installedVictoriaMetrics(), options),
  },
  {
    name: 'VictoriaMetrics (current)',
    kind: 'victoria-metrics',
    start: async (options) => startVictoriaMetrics(getCurrentBackends().victoriaMetrics, options),
  },
];
