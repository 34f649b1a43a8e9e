import { fromString } from 'css-color-converter';
import type { Palette } from '../../drawing/palettes.ts';

type Rgb = [red: number, green: number, blue: number];

/** What a traffic-light colour says. A tile shows it as a shape too. */
export type Grade = 'good' | 'warning' | 'bad';

/** Yellow on white, the faintest of the named colours, is just above this. */
const LEAST_CONTRAST = 1.9;

function rgbOf(color: string): Rgb {
  const [red = 0, green = 0, blue = 0] = fromString(color)?.toRgbaArray() ?? [];
  return [red, green, blue];
}

function hexOf(rgb: number[]): string {
  return `#${rgb.map((part) => Math.min(255, Math.round(part)).toString(16).padStart(2, '0')).join('')}`;
}

/** WCAG's relative luminance, with a plain gamma curve. */
function luminance([red, green, blue]: Rgb): number {
  return 0.2126 * (red / 255) ** 2.2 + 0.7152 * (green / 255) ** 2.2 + 0.0722 * (blue / 255) ** 2.2;
}

function contrast(left: Rgb, right: Rgb): number {
  const ratio = (luminance(left) + 0.05) / (luminance(right) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** The CSS colour as it is, unless it would vanish on this theme, as black does on a dark one. */
export function visibleOn({ background, text }: Palette, color: string): string {
  const rgb = rgbOf(color);
  const isOpaque = fromString(color)?.toRgbaArray()[3] === 1;
  if (contrast(rgb, rgbOf(background)) >= LEAST_CONTRAST) return isOpaque ? color : hexOf(rgb);
  return hexOf(rgbOf(text).map((part, index) => (part + (rgb[index] as number)) / 2));
}

/** Goes by the hue. Blues, purples and greys have no grade. */
export function gradeOf(color: string): Grade | undefined {
  const [red, green, blue] = rgbOf(color);
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 40) return undefined;
  const hue = (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
  if (hue < -20 || hue > 170) return undefined;
  if (hue < 14) return 'bad';
  return hue < 61 ? 'warning' : 'good';
}
