import { createRequire } from 'node:module';
import { renderAsync } from '@resvg/resvg-js';
import { Lane } from '../../lane.ts';
import { reclaimMemory } from '../../memory.ts';

const MAX_PIXELS = 1_000_000;
const FONT_FILE = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');

const lane = new Lane('PNG drawings', 1, 8);

async function draw(svg: string, width: number): Promise<Buffer> {
  const font = { loadSystemFonts: false, fontFiles: [FONT_FILE], defaultFontFamily: 'DejaVu Sans' };
  return (await renderAsync(svg, { font, fitTo: { mode: 'width', value: width }, logLevel: 'off' })).asPng();
}

export function renderPng(drawSvg: () => string, width: number, height: number): Promise<Buffer> {
  const scale = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
  return lane.run(async () => {
    const png = await draw(drawSvg(), Math.floor(width * scale));
    reclaimMemory();
    return png;
  });
}
