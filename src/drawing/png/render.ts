import { BoundedQueue } from '../../lib/bounded-queue.ts';
import { assetPath } from '../assets.ts';
import { encodePng, toScanlines } from './encoder.ts';
import { withStandIns } from './stand-ins.ts';

const MAX_PIXELS = 1_000_000;
const BAND_PIXELS = 125_000;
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

const queue = new BoundedQueue('PNG drawings', 1, 8);

async function drawBand(svg: string, width: number, top: number, height: number, scale: number): Promise<Buffer> {
  const frame = `width="${width}" height="${height}" viewBox="0 ${top / scale} ${width / scale} ${height / scale}"`;
  const band = svg.replace(/width="\d+" height="\d+" viewBox="[^"]*"/, frame);
  const { pixels } = await renderAsync(band, OPTIONS);
  return toScanlines(pixels, width);
}

/** Draws one horizontal band at a time to save memory, since pixels are copied twice on their way to the encoder. */
async function* bandsOf(
  svg: string,
  width: number,
  height: number,
  scale: number,
  afterBand: () => void,
): AsyncGenerator<Buffer> {
  const rows = Math.floor(BAND_PIXELS / width);
  for (let top = 0; top < height; top += rows) {
    yield await drawBand(svg, width, top, Math.min(rows, height - top), scale);
    afterBand();
  }
}

/**
 * Draws an SVG from `svgDocument` now, scaled down if it is very large. `afterBand` is the moment to collect garbage,
 * since resvg's buffers are freed only then.
 */
export function drawPng(
  svg: string,
  width: number,
  height: number,
  afterBand: () => void,
): Promise<Buffer<ArrayBuffer>> {
  const scale = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
  const columns = Math.floor(width * scale);
  const rows = Math.floor(height * scale);
  return encodePng(columns, rows, bandsOf(svg, columns, rows, scale, afterBand));
}

/** Draws graphs and cards one at a time. `drawSvg` is called only when this one starts, so a waiting request holds no SVG. */
export function renderPng(
  drawSvg: () => string,
  width: number,
  height: number,
  afterBand: () => void,
): Promise<Buffer<ArrayBuffer>> {
  return queue.run(() => drawPng(withStandIns(drawSvg()), width, height, afterBand));
}
