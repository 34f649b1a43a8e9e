import { lint } from '../../src/config/lint.ts';
import { loadConfig } from '../../src/config/load.ts';
import { formatDiagnostic } from '../../src/lib/diagnostics.ts';
import { toLabels } from '../../src/prometheus/series.ts';
import { readEntry } from '../../src/views/entry.ts';

/** Takes bytes, YAML text or an object. */
export function load(config, options = {}) {
  const bytes = Buffer.isBuffer(config)
    ? config
    : Buffer.from(typeof config === 'string' ? config : JSON.stringify(config));
  return loadConfig(bytes, { file: 'c.yaml', variables: {}, willConnect: false, ...options });
}

export async function catalogOf(config, options = {}) {
  const { catalog, problems } = await load(config, options);
  if (!catalog) throw new Error(JSON.stringify(problems));
  return catalog;
}

export async function problemsOf(config, options = {}) {
  return (await load(config, { inspect: lint, ...options })).problems.map((problem) =>
    formatDiagnostic('c.yaml', problem),
  );
}

export function sample(value, labels = {}) {
  return { labels: toLabels(Object.entries(labels)), time: 1, value, text: String(value) };
}

export async function readingOf(keys, samples, onMistake = () => {}) {
  const { entries } = await catalogOf({ metrics: [{ name: 'e', query: 'up', ...keys }] });
  return readEntry(entries.get('e'), { isBare: false, samples }, undefined, onMistake);
}
