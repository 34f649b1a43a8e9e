// What compiling an entry starts from.

import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import type { LoadContext } from '../config-fields/interpolate.ts';
import type { FormulaCompiler } from '../formulas/compiler.ts';
import type { PublicationKeys } from './publication.ts';
import type { RawEntry } from './schema.ts';
import type { BadgeStyle } from './style.ts';

/** An entry in today's spelling, with the defaults of its list. */
export type EntrySource = Omit<RawEntry, keyof PublicationKeys> & PublicationKeys & { path: Path };

export interface CompileContext {
  loadContext: LoadContext;
  diagnostics: Diagnostics;
  formulas: FormulaCompiler;
  maxAge: number;
  badgeStyle: BadgeStyle;
}
