import { rgbOf } from '../../drawing/palettes.ts';

/** What a traffic-light colour says. A tile shows it as a shape too. */
export type Grade = 'good' | 'warning' | 'bad';

/** The grade of a CSS colour, by its hue. Blues, purples and greys have none. */
export function gradeOf(color: string): Grade | undefined {
  const [red, green, blue] = rgbOf(color);
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 40) return undefined;
  const hue = (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
  if (hue < -20 || hue > 170) return undefined;
  if (hue < 14) return 'bad';
  return hue < 61 ? 'warning' : 'good';
}
