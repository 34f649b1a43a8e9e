import { parseXml } from './xml.ts';

/** What a card says: "title: value" for each tile. */
export function tilesOf(svg) {
  const { text } = parseXml(svg).find(({ name }) => name === 'desc');
  return text.split('; ');
}

export function sizeOf(svg) {
  const { width, height } = parseXml(svg)[0].attributes;
  return { width: Number(width), height: Number(height) };
}

/** A sparkline's data, with a point each minute. */
export function trendOf(values) {
  const times = Float64Array.from(values, (_, index) => 60 * index);
  const span = { start: 0, end: 60 * Math.max(1, values.length - 1), step: 60 };
  return { series: { labels: {}, times, values: Float64Array.from(values) }, span };
}
