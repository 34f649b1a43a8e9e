import type { RawConfig } from '../config/schema.ts';
import { itemsOf } from '../config/walk.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { parseYamlNumber } from '../lib/fields.ts';
import { didYouMean } from '../lib/suggest.ts';
import { COLOR_NAMES, isColor } from './color.ts';
import { type ColorRange, completeRanges, shadowedRanges } from './color-ranges.ts';
import type { Formulas } from './formulas.ts';
import type { RawEntry } from './schema.ts';
import type { ValueFormat } from './value.ts';

/** What every part of the build needs at hand. */
export interface Build {
  config: RawConfig;
  diagnostics: Diagnostics;
  formulas: Formulas;
}

/** Finding the ranges that never win takes quadratic time. */
const MAX_RANGES = 500;

export function checkColor(color: string | undefined, path: Path, diagnostics: Diagnostics): void {
  if (color === undefined || isColor(color)) return;
  const hint = didYouMean(color, COLOR_NAMES, '; use a name such as green, or a hex colour such as "#e05d44"');
  diagnostics.warn(path, `unknown colour ${JSON.stringify(color)}${hint}`);
}

function buildRanges(written: RawEntry['colors'], path: Path, diagnostics: Diagnostics): ColorRange[] {
  const items = itemsOf(written, path);
  if (items.length > MAX_RANGES) {
    diagnostics.error(path, `colors has ${items.length} ranges, and the limit is ${MAX_RANGES}`);
    return [];
  }
  const ranges = completeRanges(items.map(([range]) => range));
  // A bound that could not be read would count as left out, and lead to warnings that are untrue.
  const isReadable = items.every(([range]) => Object.values(range).every((value) => value !== undefined));
  const shadowed = isReadable ? shadowedRanges(ranges) : [];
  items.forEach(([{ color, min = -Infinity, max = Infinity }, rangePath], index) => {
    checkColor(color, [...rangePath, 'color'], diagnostics);
    if (min > max) diagnostics.error([...rangePath, 'min'], `min ${min} is above max ${max}; swap them`);
    else if (shadowed.includes(index))
      diagnostics.warn(
        rangePath,
        'this range can never win, because the last match does; move it down or narrow the later ones',
      );
  });
  return ranges;
}

/** kromgo 0.11 to 0.13 had the colour expression under `color`. */
function isExpression(color: string): boolean {
  return !isColor(color) && !/^\s*(#.*|[\w-]+)\s*$/.test(color);
}

export async function buildRecipe(entry: RawEntry, path: Path, { diagnostics, formulas }: Build): Promise<ValueFormat> {
  const hasOldColor = entry.color !== undefined && isExpression(entry.color);
  const valueKey = entry.valueExpr === undefined ? 'value' : 'valueExpr';
  const colorKey = entry.colorExpr === undefined && hasOldColor ? 'color' : 'colorExpr';
  const color = hasOldColor ? undefined : entry.color;
  checkColor(color, [...path, 'color'], diagnostics);
  return {
    label: entry.label,
    prefix: entry.prefix ?? '',
    suffix: entry.suffix ?? '',
    decimals: entry.decimals,
    template: await formulas.valueTemplate(entry.valueTemplate, [...path, 'valueTemplate']),
    valueExpr: await formulas.expression(entry[valueKey], [...path, valueKey]),
    colorExpr: await formulas.expression(entry[colorKey], [...path, colorKey]),
    ranges: buildRanges(entry.colors, [...path, 'colors'], diagnostics),
    color,
    noData: entry.noData === undefined ? undefined : (parseYamlNumber(entry.noData) ?? entry.noData),
  };
}
