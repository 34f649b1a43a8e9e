import { setTimeout as sleep } from 'node:timers/promises';
import { expectGarbage } from '../../v8-tuning.ts';
import { assetPath } from '../assets.ts';
import { encodePng, toScanlines } from './encoder.ts';
import { withStandIns } from './stand-ins.ts';

const MAX_PIXELS = 1_000_000;
const BAND_PIXELS = 125_000;
/** In bytes: about what resvg and zlib leave behind, and three copies of each pixel. */
const GARBAGE_PER_BAND = 256 * 1024;
const GARBAGE_PER_PIXEL = 12;
/** As `svgDocument` writes it. */
const FRAME = /width="(\d+)" height="(\d+)" viewBox="[^"]*"/;
/** resvg reads the file again for every glyph. Up to 128 KiB that is cheap; with DejaVu Sans a legend took seconds. */
const FONT_FILE = assetPath('OpenSans_400Regular.ttf');
const OPTIONS = {
  font: {
    loadSystemFonts: false,
    fontFiles: [FONT_FILE],
    defaultFontFamily: 'Open Sans',
    sansSerifFamily: 'Open Sans',
  },
  logLevel: 'off' as const,
};

// resvg's allocator reads this as it loads. Without it, each pool thread keeps the memory of its last drawing.
process.env.MIMALLOC_PURGE_DELAY ??= '0';
const { renderAsync } = await import('@resvg/resvg-js');

async function drawBand(svg: string, width: number, top: number, height: number, scale: number): Promise<Buffer> {
  const frame = `width="${width}" height="${height}" viewBox="0 ${top / scale} ${width / scale} ${height / scale}"`;
  const band = svg.replace(FRAME, frame);
  const { pixels } = await renderAsync(band, OPTIONS);
  return toScanlines(pixels, width);
}

/** Draws one horizontal band at a time to save memory, since pixels are copied twice on their way to the encoder. */
async function* bandsOf(svg: string, width: number, height: number, scale: number): AsyncGenerator<Buffer> {
  const mostRows = Math.floor(BAND_PIXELS / width);
  for (let top = 0; top < height; top += mostRows) {
    const rows = Math.min(mostRows, height - top);
    yield await drawBand(svg, width, top, rows, scale);
    // resvg's buffers are freed only when the garbage is collected.
    const startedAt = performance.now();
    expectGarbage(GARBAGE_PER_BAND + GARBAGE_PER_PIXEL * width * rows);
    // That stops the event loop, so other requests get as much time before the next band.
    await sleep(performance.now() - startedAt);
  }
}

/** Turns an SVG from `svgDocument` into a PNG, scaled down if it is very large. */
export function renderPng(svg: string): Promise<Buffer<ArrayBuffer>> {
  const [width = 0, height = 0] = (FRAME.exec(svg) ?? []).slice(1).map(Number);
  const scale = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
  const columns = Math.floor(width * scale);
  const rows = Math.floor(height * scale);
  return encodePng(columns, rows, bandsOf(withStandIns(svg), columns, rows, scale));
}
