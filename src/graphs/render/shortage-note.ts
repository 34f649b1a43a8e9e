// A new Prometheus has minutes of data for a graph of a day. That is a speck at one edge, which looks like a fault.
import { type Palette, paint } from '../../drawing/palettes.ts';
import { type Box, pixel } from '../../drawing/plot.ts';
import { textAt, textWidth } from '../../drawing/svg-text.ts';
import { unitOf } from '../../formulas/units.ts';
import { type GraphContent, summariesOf } from '../content.ts';

/** The note is shown while the data spans less than this share of the window. */
const ENOUGH_SHARE = 0.1;
const NOTE_SIZE = 12;
const NOTE_HEIGHT = 20;

/** Says so if there is too little data, in as many words as fit. There must be some. */
export function drawShortageNote(content: GraphContent, plot: Box, colors: Palette): string {
  const { start, end } = content;
  const series = summariesOf(content);
  const first = Math.min(...series.map(({ firstTime }) => firstTime));
  const last = Math.max(...series.map(({ lastTime }) => lastTime));
  const step = Math.max(...series.map(({ grid }) => grid.step));
  if (last - first >= ENOUGH_SHARE * (end - start) || plot.bottom - plot.top < NOTE_HEIGHT) return '';
  const short = last + 2 * step >= end ? 'Not enough data yet' : 'Not enough data';
  const { format } = unitOf('seconds');
  const wordings = last > first ? [`${short}: ${format(last - first)} of ${format(end - start)}`, short] : [short];
  const text = wordings.find((wording) => textWidth(wording, NOTE_SIZE) <= plot.right - plot.left);
  if (!text) return '';

  const [x, y] = [(plot.left + plot.right) / 2, (plot.top + plot.bottom) / 2];
  const width = pixel(textWidth(text, NOTE_SIZE));
  const box = `x="${pixel(x - width / 2)}" y="${pixel(y - NOTE_HEIGHT / 2)}" width="${width}" height="${NOTE_HEIGHT}"`;
  return (
    `<rect ${box} ${paint(colors, 'background')} fill-opacity=".85"/>` +
    textAt(x, y + 4, text, `font-size="${NOTE_SIZE}" text-anchor="middle" ${paint(colors, 'muted')}`)
  );
}
