import type { Formula } from '../badges/value.ts';
import type { Build } from '../badges/value-config.ts';
import type { Graph } from '../config/catalog.ts';
import { requireKey, valuesOf } from '../config/walk.ts';
import type { Path } from '../lib/diagnostics.ts';
import { HOUR } from '../lib/duration.ts';
import { plainNumber } from '../lib/numbers.ts';
import { NO_LABELS } from '../prometheus/series.ts';
import { fitHeight, fitWidth, type GraphOptions } from './options.ts';
import type { RawGraph } from './schema.ts';

const DEFAULTS_PATH = ['defaults', 'graph'];

/** A family's label is in its URLs, so it is public whatever the list says. */
export function labelSet(written: string[] | undefined, each?: string): ReadonlySet<string> | undefined {
  return written && new Set(valuesOf([...written, each]));
}

export function axisFormat(formula: Formula | undefined, prefix = '', suffix = ''): GraphOptions['formatY'] {
  if (!formula && !prefix && !suffix) return undefined;
  return (result) => {
    const value = plainNumber(result);
    try {
      return prefix + (formula?.({ value, result, labels: NO_LABELS }) ?? value) + suffix;
    } catch {
      // An axis has no labels, and a formula that needs one should not cost the whole graph.
      return value;
    }
  };
}

export function graphOptions(written: RawGraph): GraphOptions {
  return {
    width: fitWidth(written.width || 600),
    height: fitHeight(written.height || 200),
    legend: written.legend ?? true,
    fill: written.fill ?? false,
    theme: written.theme ?? 'light',
    yMin: Number.isFinite(written.yMin) ? written.yMin : undefined,
    yMax: Number.isFinite(written.yMax) ? written.yMax : undefined,
    markLines: [...new Set(valuesOf(written.markLine))],
  };
}

async function formulaOf(written: RawGraph, path: Path, { formulas }: Build): Promise<Formula | undefined> {
  const template = await formulas.valueTemplate(written.valueTemplate, [...path, 'valueTemplate']);
  return (await formulas.expression(written.valueExpr, [...path, 'valueExpr'])) ?? template;
}

/** Settles `defaults.graph` once, and returns what builds each graph. */
export async function graphBuilder(
  build: Build,
  maxAge: number,
): Promise<(own: RawGraph, path: Path) => Promise<Graph | undefined>> {
  const { config, diagnostics } = build;
  const defaults = config.defaults?.graph ?? {};
  const defaultFormula = await formulaOf(defaults, DEFAULTS_PATH, build);
  return async (own, path) => {
    const written = { ...defaults, ...own };
    const hasId = requireKey(own, 'id', 'cpu', path, diagnostics);
    requireKey(own, 'query', 'up', path, diagnostics);
    const { yMin = -Infinity, yMax = Infinity } = written;
    if (yMin >= yMax) diagnostics.error([...path, 'yMin'], `yMin ${yMin} must be below yMax ${yMax}`);
    const graph: Graph = {
      name: own.id ?? '',
      title: own.title,
      promql: own.query?.trim() ?? '',
      maxDuration: written.maxDuration ?? config.defaults?.timeseries?.maxDuration ?? HOUR,
      publicLabels: labelSet(written.publicLabels),
      isHidden: own.hidden ?? own.gallery?.hidden ?? defaults.gallery?.hidden ?? config.defaults?.hidden ?? false,
      maxAge,
      options: { ...graphOptions(written), formatY: axisFormat((await formulaOf(own, path, build)) ?? defaultFormula) },
    };
    return hasId ? graph : undefined;
  };
}
