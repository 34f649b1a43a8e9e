import type { SourceError } from '../lib/errors.ts';
import type { Formula, LabelsRead } from './value.ts';

/** A template or expression, ready to run. */
export interface CompiledFormula {
  formula: Formula;
  labels: LabelsRead;
  /** Things that compile but cannot have been meant. */
  warnings: SourceError[];
}
