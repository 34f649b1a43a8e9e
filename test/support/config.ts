import { entryData } from '../../src/badges/entry-badge.ts';
import { lint } from '../../src/config/lint.ts';
import { loadConfig } from '../../src/config/load.ts';
import { formatDiagnostic } from '../../src/config-fields/diagnostics.ts';
import { toLabels } from '../../src/prometheus/series.ts';

/** Takes bytes, YAML text or an object. */
export function load(written, options = {}) {
  const text = typeof written === 'string' ? written : JSON.stringify(written);
  const bytes = Buffer.isBuffer(written) ? written : Buffer.from(text);
  return loadConfig(bytes, { file: 'c.yaml', variables: {}, willConnect: false, ...options });
}

export async function configOf(written, options = {}) {
  const { config, diagnostics } = await load(written, options);
  if (!config) throw new Error(JSON.stringify(diagnostics));
  return config;
}

/** The lines that `check` prints. */
export async function diagnosticsOf(written, options = {}) {
  const { diagnostics } = await load(written, { lint, ...options });
  return diagnostics.map((diagnostic) => formatDiagnostic('c.yaml', diagnostic));
}

export function sample(value, labels = {}) {
  return { labels: toLabels(Object.entries(labels)), time: 1, value, text: String(value) };
}

export async function badgeDataFor(keys, samples, onMistake = () => {}) {
  const { entries } = await configOf({ metrics: [{ name: 'e', query: 'up', ...keys }] });
  return entryData({ entry: entries.get('e') }, samples, onMistake);
}
