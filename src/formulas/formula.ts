import type { SourceError } from '../lib/errors.ts';
import type { Labels } from '../prometheus/series.ts';

/** What a formula can read. `value` is the text that would be shown without it. */
export interface Scope {
  value: string;
  result: number;
  labels: Labels;
}

/** The labels whose values can change what a formula gives. It may name too many, but never too few. */
export type LabelsRead = ReadonlySet<string> | 'all';

/** A compiled template or expression. */
export interface Formula {
  (scope: Scope): string;
  labelsRead?: LabelsRead;
}

/** The names of the labels that a formula can show. `present` are those of the series that it is given. */
export function labelsReadFrom(formula: Formula | undefined, present: readonly string[]): readonly string[] {
  const read = formula?.labelsRead ?? [];
  return read === 'all' ? present : [...read];
}

/** A template or expression, ready to run. */
export interface CompiledFormula {
  formula: Formula;
  labels: LabelsRead;
  /** Things that compile but cannot have been meant. */
  warnings: SourceError[];
}
