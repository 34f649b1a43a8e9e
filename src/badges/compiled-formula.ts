import type { SourceError } from '../lib/errors.ts';
import type { Formula } from './value.ts';

/** The labels whose values can change what a formula gives. It may name too many, but never too few. */
export type LabelsRead = ReadonlySet<string> | 'all';

/** A template or expression, ready to run. */
export interface CompiledFormula {
  formula: Formula;
  labels: LabelsRead;
  /** Things that compile but cannot have been meant. */
  warnings: SourceError[];
}
