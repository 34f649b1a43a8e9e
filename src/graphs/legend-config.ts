// A graph's `legend` as a template, such as "{{labels.host}}", and the labels that it makes public.
import type { Path } from '../config-fields/diagnostics.ts';
import type { FormulaCompiler } from '../formulas/compiler.ts';
import { type Formula, labelsReadFrom } from '../formulas/formula.ts';
import { toLabels } from '../prometheus/series.ts';
import type { RawGraph } from './schema.ts';

export async function compileLegend(
  { legend }: RawGraph,
  path: Path,
  formulas: FormulaCompiler,
): Promise<Formula | undefined> {
  return typeof legend === 'string' ? formulas.template(legend, [...path, 'legend']) : undefined;
}

/** A template from `defaults.graph` was not written for this graph, so it sees only the labels that the graph allows. */
export function inheritedLegend(template: Formula | undefined, allowed?: readonly string[]): Formula | undefined {
  if (!template || !allowed) return template;
  const limited: Formula = (scope) => {
    const labels = toLabels(Object.entries(scope.labels).filter(([name]) => allowed.includes(name)));
    return template({ ...scope, labels });
  };
  limited.labelsRead = new Set(labelsReadFrom(template, allowed).filter((name) => allowed.includes(name)));
  return limited;
}

/** What `publicLabels` defaults to: the labels that the template reads. Undefined is all of them. */
export function labelsOfLegend(template: Formula | undefined): string[] | undefined {
  const read = template?.labelsRead ?? 'all';
  return read === 'all' ? undefined : [...read];
}
