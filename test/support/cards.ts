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
