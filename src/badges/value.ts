import { isColor } from '../drawing/color.ts';
import type { Formula, Scope } from '../formulas/formula.ts';
import type { Unit } from '../formulas/units.ts';
import { AppError, messageOf } from '../lib/errors.ts';
import { parseNumber, plainNumber, roundTo } from '../lib/numbers.ts';
import { cleanText } from '../lib/text.ts';
import { NO_LABELS, type Sample } from '../prometheus/series.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { type ColorRange, matchRange } from './color-ranges.ts';

/** Hears of a fault that the badge survives. */
export type OnMistake = (detail: string) => void;

/** How a sample becomes a badge's text and colour. */
export interface ValueFormat {
  label?: string;
  prefix: string;
  suffix: string;
  decimals?: number;
  /** It already rounds to `decimals`. A template or an expression wins over it. */
  unit?: Unit;
  template?: Formula;
  valueExpr?: Formula;
  colorExpr?: Formula;
  ranges: readonly ColorRange[];
  color?: string;
  noData?: number | string;
}

export function noData(label: string): BadgeData {
  return { label, message: 'no data', color: 'lightgrey', isError: true, isMissing: true };
}

/** The sample's text, or undefined where it has nothing to show. */
function textOf(format: ValueFormat, sample: Sample): string | undefined {
  if (sample.isText) return sample.text;
  if (format.label !== undefined && !format.valueExpr) return sample.labels[format.label];
  if (format.label !== undefined && sample.labels[format.label] === undefined) return undefined;
  if (Number.isNaN(sample.value) && (!format.valueExpr || format.noData !== undefined)) return undefined;
  return numberText(format, sample.value);
}

function numberText({ unit, decimals, template, valueExpr }: ValueFormat, value: number): string {
  if (unit && !template && !valueExpr) return unit.format(value);
  return plainNumber(decimals === undefined ? value : roundTo(value, decimals));
}

function scopeOf(format: ValueFormat, sample: Sample | undefined): Scope | undefined {
  const value = sample && textOf(format, sample);
  if (sample && value !== undefined) {
    return { value, result: sample.isText ? parseNumber(value) : sample.value, labels: sample.labels };
  }
  if (typeof format.noData !== 'number') return undefined;
  return { value: numberText(format, format.noData), result: format.noData, labels: sample?.labels ?? NO_LABELS };
}

export function evaluate(formula: Formula, scope: Scope): string {
  try {
    return formula(scope);
  } catch (error) {
    throw new AppError('expression_error', messageOf(error));
  }
}

/** A colour expression that fails costs the badge its colour and no more. */
export function badgeDataOf(
  format: ValueFormat,
  title: string,
  sample: Sample | undefined,
  onMistake: OnMistake,
): BadgeData {
  const label = cleanText(title);
  const scope = scopeOf(format, sample);
  if (scope) {
    const range = matchRange(format.ranges, scope.result);
    const formula = format.valueExpr ?? format.template;
    const value = range?.valueOverride ?? scope.value;
    const text = formula ? evaluate(formula, { ...scope, value }) : value;
    const message = cleanText(format.prefix + text + format.suffix);
    const color = format.colorExpr ? computedColor(format.colorExpr, scope, onMistake) : (range?.color ?? format.color);
    if (message.trim() !== '') return { label, message, color, result: scope.result, labels: scope.labels };
  }
  const standIn = typeof format.noData === 'string' ? cleanText(format.noData) : '';
  return standIn.trim() ? { label, message: standIn, color: 'lightgrey', isMissing: true } : noData(label);
}

function computedColor(expression: Formula, scope: Scope, onMistake: OnMistake): string | undefined {
  try {
    const color = expression(scope);
    if (isColor(color)) return color;
    if (color !== '') onMistake(`colorExpr gave ${JSON.stringify(color)}, which is no colour`);
  } catch (error) {
    onMistake(`colorExpr failed: ${messageOf(error)}`);
  }
  return undefined;
}
