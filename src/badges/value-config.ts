import type { Diagnostics, Path } from '../config-fields/diagnostics.ts';
import { itemsOf, parseYamlNumber } from '../config-fields/fields.ts';
import { COLOR_NAMES, isColor } from '../drawing/color.ts';
import { checkUnit, type Unit, unitOf } from '../formulas/units.ts';
import { didYouMean } from '../lib/suggest.ts';
import { type ColorRange, completeRanges, shadowedRanges } from './color-ranges.ts';
import type { CompileContext, EntrySource } from './entry-source.ts';
import type { ValueFormat } from './value.ts';

/** Finding the ranges that never win takes quadratic time. */
const MAX_RANGES = 500;

export function checkColor(color: string | undefined, path: Path, diagnostics: Diagnostics): void {
  if (color === undefined || isColor(color)) return;
  const hint = didYouMean(color, COLOR_NAMES, '; use a name such as green, or a hex colour such as "#e05d44"');
  diagnostics.warn(path, `unknown colour ${JSON.stringify(color)}${hint}`);
}

function compileRanges(raw: EntrySource['colors'], path: Path, diagnostics: Diagnostics): ColorRange[] {
  const items = itemsOf(raw, path);
  if (items.length > MAX_RANGES) {
    diagnostics.error(path, `colors has ${items.length} colour ranges, and the limit is ${MAX_RANGES}`);
    return [];
  }
  const ranges = completeRanges(items.map(([range]) => range));
  // A bound that was refused counts as left out, which would lead to warnings that are untrue.
  const hasBadBound = items.some(
    ([, at]) => diagnostics.hasError([...at, 'min']) || diagnostics.hasError([...at, 'max']),
  );
  const shadowed = hasBadBound ? [] : shadowedRanges(ranges);
  items.forEach(([{ color, min = -Infinity, max = Infinity }, rangePath], index) => {
    checkColor(color, [...rangePath, 'color'], diagnostics);
    if (min > max) {
      diagnostics.error([...rangePath, 'min'], `min ${min} is above max ${max}; swap them`);
    } else if (shadowed.includes(index)) {
      diagnostics.warn(
        rangePath,
        ranges[index]?.isFallback
          ? 'this colour range has no min or max, so it is the fallback, but the others cover every number'
          : 'this colour range can never win, because the last match does; move it down or narrow the later ones',
      );
    }
  });
  return ranges;
}

/** Each of these keys gives the text, so that the keys listed for it have no effect. The first that is set wins. */
const OVERRULED_KEYS = [
  ['valueExpr', ['unit', 'decimals', 'valueTemplate']],
  ['valueTemplate', ['unit']],
  ['label', ['unit']],
] as const;

function warnOfUnusedKeys(source: EntrySource, diagnostics: Diagnostics): void {
  const overruling = OVERRULED_KEYS.find(([key]) => source[key] !== undefined);
  if (!overruling) return;
  const [winner, losers] = overruling;
  const written = diagnostics.keyAt([...source.path, winner]);
  for (const key of losers.filter((loser) => source[loser] !== undefined)) {
    diagnostics.warn([...source.path, key], `${key} is ignored, because ${written} gives the text`);
  }
}

/** A suffix that repeats the unit would give "17%%", so it is left out. */
function suffixBeside(unit: Unit | undefined, source: EntrySource, diagnostics: Diagnostics): string {
  const { suffix, path } = source;
  const isUnitShown = OVERRULED_KEYS.every(([key]) => source[key] === undefined);
  if (!isUnitShown || unit?.format(0).slice('0'.length).trim() !== suffix.trim() || suffix === '') return suffix;
  diagnostics.warn([...path, 'suffix'], 'suffix is ignored, because unit already writes it');
  return '';
}

/** Compiles the keys that turn a sample into a badge's text and colour. */
export async function compileValueFormat(
  source: EntrySource,
  { diagnostics, formulas }: CompileContext,
): Promise<ValueFormat> {
  const { path, label, prefix, decimals, color, noData } = source;
  checkColor(color, [...path, 'color'], diagnostics);
  checkUnit(source.unit, [...path, 'unit'], diagnostics);
  warnOfUnusedKeys(source, diagnostics);
  const unit = source.unit === undefined ? undefined : unitOf(source.unit.trim(), decimals);
  return {
    label,
    prefix,
    suffix: suffixBeside(unit, source, diagnostics),
    unit,
    decimals,
    template: await formulas.valueTemplate(source.valueTemplate, [...path, 'valueTemplate']),
    valueExpr: await formulas.expression(source.valueExpr, [...path, 'valueExpr']),
    colorExpr: await formulas.expression(source.colorExpr, [...path, 'colorExpr']),
    ranges: compileRanges(source.colors, [...path, 'colors'], diagnostics),
    color,
    noData: noData === undefined ? undefined : (parseYamlNumber(noData) ?? noData),
  };
}
