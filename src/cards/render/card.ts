import { darkSchemeStyle, PALETTES, paint, paletteOf, visibleOn } from '../../drawing/palettes.ts';
import { boldText, drawPanel, HEADING_SIZE, PANEL_MARGIN } from '../../drawing/panel.ts';
import { fitText, svgDocument, textAt } from '../../drawing/svg-text.ts';
import type { ThemeName } from '../../drawing/themes.ts';
import { escapeMarkup, shorten } from '../../lib/text.ts';
import type { Tile } from '../../publishing/badges.ts';
import type { CardContent } from '../tiles.ts';
import { type Layout, layOut, TILE } from './layout.ts';
import { colorOf, drawTile, imageId, type TileStyle } from './tile.ts';

export interface CardOptions {
  /** For screen readers, where there is no title. */
  name: string;
  title?: string;
  columns?: number;
  theme: ThemeName;
  /** A PNG has no dark scheme and no bold font. */
  isForPng: boolean;
}

const LONGEST_SPOKEN = 100;
const CLIP_ID = 'promshield-tile';

function layoutOf({ tiles, omitted }: CardContent, { title, columns }: CardOptions): Layout {
  return layOut(tiles.length, { columns, hasHeading: Boolean(title), hasFootnote: omitted > 0 });
}

/** The same colour has the same class in every card, so cards that are inlined in one page do not clash. */
function classOf(color: string): string {
  return `color-${color.replace(/\W/g, '_')}`;
}

function autoThemeStyle(tiles: Tile[]): string {
  const colors = [...new Set(tiles.map(colorOf))];
  const rules = colors.map((color) => `.${classOf(color)}{color:${visibleOn(PALETTES.dark, color)}}`);
  return `${darkSchemeStyle({ ...PALETTES.dark, lines: [] })}<style>@media (prefers-color-scheme:dark){${rules.join('')}}</style>`;
}

/** What the card says, in words. It has more of a long text than the tile has room for. */
function describe({ tiles }: CardContent): string {
  const lines = tiles.map(
    ({ data }) => `${shorten(data.label, LONGEST_SPOKEN)}: ${shorten(data.message, LONGEST_SPOKEN)}`,
  );
  return `<desc>${escapeMarkup(lines.join('; '))}</desc>`;
}

function defineImages(tiles: Tile[]): string {
  const files = new Set(tiles.flatMap(({ icon }) => (icon?.set === 'file' ? [icon] : [])));
  const images = [...files].map(
    (file) => `<image id="${imageId(file)}" width="16" height="16" href="${file.dataUrl}"/>`,
  );
  return files.size > 0 ? `<defs>${images.join('')}</defs>` : '';
}

function drawTiles(tiles: Tile[], { corners }: Layout, style: TileStyle, isForPng: boolean): string {
  // The viewer's font may be wider than any that was measured. A PNG's font is known.
  const clip = isForPng ? '' : ` clip-path="url(#${CLIP_ID})"`;
  const groups = corners.map(({ x, y }, index) => {
    const tile = tiles[index] as Tile;
    const color = colorOf(tile);
    const paints = `class="${classOf(color)}" color="${visibleOn(style.colors, color)}" fill="currentColor"`;
    return `<g transform="translate(${x} ${y})" ${paints}${clip}>${drawTile(tile, style)}</g>`;
  });
  return `<clipPath id="${CLIP_ID}"><rect width="${TILE.width}" height="${TILE.height}"/></clipPath>${groups.join('')}`;
}

function drawHeading(title: string, { width }: Layout, { bold }: TileStyle): string {
  const text = fitText(title, width - 2 * PANEL_MARGIN - 4, HEADING_SIZE);
  return textAt(PANEL_MARGIN + 2, PANEL_MARGIN + HEADING_SIZE, text, `font-size="${HEADING_SIZE}" ${bold}`);
}

function drawFootnote(omitted: number, { height }: Layout, { colors }: TileStyle): string {
  return textAt(
    PANEL_MARGIN + 2,
    height - PANEL_MARGIN - 1,
    `${omitted} more not shown`,
    `font-size="12" ${paint(colors, 'muted')}`,
  );
}

export function renderCard(content: CardContent, options: CardOptions): string {
  const { name, title, theme, isForPng } = options;
  const layout = layoutOf(content, options);
  const colors = paletteOf(theme);
  const texts = content.tiles.flatMap(({ data }) => [data.label, data.message]);
  const style = { colors, bold: boldText(colors, isForPng), texts };
  const parts = [
    describe(content),
    theme === 'auto' && !isForPng ? autoThemeStyle(content.tiles) : '',
    defineImages(content.tiles),
    drawPanel(layout.width, layout.height, colors),
    '<g stroke-linecap="round" stroke-linejoin="round">',
    title ? drawHeading(title, layout, style) : '',
    drawTiles(content.tiles, layout, style, isForPng),
    content.omitted > 0 ? drawFootnote(content.omitted, layout, style) : '',
    '</g>',
  ];
  return svgDocument(layout.width, layout.height, title ?? name, parts.join(''));
}
