import { fromString } from 'css-color-converter';

const SHIELDS_COLORS = new Map([
  ['brightgreen', '#4b0'],
  ['green', '#67ac09'],
  ['yellow', '#d8b800'],
  ['yellowgreen', '#95991a'],
  ['orange', '#ea7233'],
  ['red', '#dd4343'],
  ['blue', '#007ec6'],
  ['grey', '#555'],
  ['lightgrey', '#939393'],
]);

const ALIASES = new Map([
  ['gray', 'grey'],
  ['lightgray', 'lightgrey'],
  ['critical', 'red'],
  ['important', 'orange'],
  ['success', 'brightgreen'],
  ['informational', 'blue'],
  ['inactive', 'lightgrey'],
]);

export const COLOR_NAMES = [...SHIELDS_COLORS.keys(), ...ALIASES.keys()];

// The library's patterns are not anchored, and it looks names up in a plain object.
const CSS_COLOR = /^(#[\da-f]{3,8}|(rgb|hsl)a?\([\d\s.,%/]{5,40}\)|(?!constructor)[a-z]{3,20})$/;

/** The usual name of a shields.io colour: `success` is `brightgreen`. Undefined for any other colour. */
export function shieldsName(color: string): string | undefined {
  const written = color.trim().toLowerCase();
  const name = ALIASES.get(written) ?? written;
  return SHIELDS_COLORS.has(name) ? name : undefined;
}

/** The colour as CSS, safe inside an attribute, or undefined if it is none that badge-maker takes. */
export function cssColor(color: string | undefined): string | undefined {
  if (color === undefined) return undefined;
  const name = color.trim().toLowerCase();
  const named = SHIELDS_COLORS.get(shieldsName(name) ?? '');
  if (named) return named;
  if (/^([\da-f]{3}){1,2}$/.test(name)) return `#${name}`;
  return CSS_COLOR.test(name) && fromString(name) ? name : undefined;
}

/** A badge's colour as CSS. Without one that can be drawn, it is blue. */
export function badgeColor(color: string | undefined): string {
  return cssColor(color) ?? (cssColor('blue') as string);
}

export function isColor(color: string | undefined): color is string {
  return cssColor(color) !== undefined;
}

/** Whether badge-maker writes dark text on this colour. */
export function isLight(color: string | undefined): boolean {
  const [red = 0, green = 0, blue = 0] = fromString(cssColor(color) ?? '#000')?.toRgbaArray() ?? [];
  return Math.round((red * 299 + green * 587 + blue * 114) / 2550) > 69;
}

/** shields.io knows a colour's name only in lower case, and draws one that it does not know in bright green. */
export function forShields(color: string | undefined): string | undefined {
  return isColor(color) && !/^\s*#?[\da-f]+\s*$/i.test(color) ? color.trim().toLowerCase() : color;
}
