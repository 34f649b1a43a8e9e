import { publishes } from '../badges/publication.ts';
import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { lintPngText } from '../drawing/png/lint.ts';
import type { Graph } from './config.ts';

export function lintGraphText({ name, title, path, options, publication }: Graph, diagnostics: Diagnostics): void {
  if (!publishes(publication, 'graph')) return;
  const { prefix, formatY, unit, suffix } = options;
  const axisText = [prefix, (formatY ?? unit?.format)?.(1), suffix].join('');
  lintPngText(title ?? name, title === undefined ? path : [...path, 'title'], diagnostics);
  lintPngText(axisText, path, diagnostics);
}
