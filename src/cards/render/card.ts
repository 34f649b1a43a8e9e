import { darkSchemeStyle, PALETTES, paint, paletteOf, visibleOn } from '../../drawing/palettes.ts';
import { boldText, drawPanel, HEADING_SIZE, PANEL_MARGIN } from '../../drawing/panel.ts';
import { fitText, svgDocument, textAt } from '../../drawing/svg-text.ts';
import type { ThemeName } from '../../drawing/themes.ts';
import { groupBy } from '../../lib/group-by.ts';
import { escapeMarkup, plural, shorten } from '../../lib/text.ts';
import type { Tile } from '../../publishing/badges.ts';
import { PHONE_COLUMNS } from '../../publishing/gallery-items.ts';
import type { TableContent } from '../table.ts';
import type { CardContent } from '../tiles.ts';
import { cardWidth, layOut, TILE, USUAL_COLUMNS } from './layout.ts';
import { classOf, colorOf, tileColor } from './signs.ts';
import { drawTable } from './table.ts';
import { drawTile, imageId, type TileStyle } from './tile.ts';

export interface CardOptions {
  /** For screen readers, where there is no title. */
  name: string;
  title?: string;
  columns?: number;
  theme: ThemeName;
  /** A PNG has no dark scheme and no bold font. */
  isForPng: boolean;
}

/** What stands between a card's heading and its footnotes. `svg` has its top left corner at the origin. */
interface Body {
  svg: string;
  /** Of the whole card. */
  width: number;
  height: number;
  /** What it says, in words. That has more of a long text than there is room to draw. */
  description: string;
  footnotes: string[];
}

const LONGEST_SPOKEN = 100;
const CLIP_ID = 'promshield-tile';
const HEADING_HEIGHT = 32;
const FOOTNOTE_HEIGHT = 22;
/** Text starts this far inside the margin, so that it lines up with a graph's. */
const INSET = 2;

function spoken(text: string): string {
  return shorten(text, LONGEST_SPOKEN);
}

function autoThemeStyle(tiles: Tile[]): string {
  const colors = [...new Set(tiles.map(colorOf))];
  const rules = colors.map((color) => `.${classOf(color)}{color:${visibleOn(PALETTES.dark, color)}}`);
  return `${darkSchemeStyle({ ...PALETTES.dark, lines: [] })}<style>@media (prefers-color-scheme:dark){${rules.join('')}}</style>`;
}

function defineImages(tiles: Tile[]): string {
  const files = new Set(tiles.flatMap(({ icon }) => (icon?.set === 'file' ? [icon] : [])));
  const images = [...files].map(
    (file) => `<image id="${imageId(file)}" width="16" height="16" href="${file.dataUrl}"/>`,
  );
  return files.size > 0 ? `<defs>${images.join('')}</defs>` : '';
}

function tilesBody(
  { tiles, omitted }: CardContent,
  { columns, isForPng }: CardOptions,
  look: Omit<TileStyle, 'texts'>,
): Body {
  const { width, height, corners } = layOut(tiles.length, columns);
  const style = { ...look, texts: tiles.flatMap(({ data }) => [data.label, data.message]) };
  // The viewer's font may be wider than any that was measured. A PNG's font is known.
  const clip = isForPng ? '' : ` clip-path="url(#${CLIP_ID})"`;
  const groups = corners.map(({ x, y }, index) => {
    const tile = tiles[index] as Tile;
    return `<g transform="translate(${x} ${y})" ${tileColor(tile, look.colors)}${clip}>${drawTile(tile, style)}</g>`;
  });
  const clipPath = `<clipPath id="${CLIP_ID}"><rect width="${TILE.width}" height="${TILE.height}"/></clipPath>`;
  return {
    svg: defineImages(tiles) + clipPath + groups.join(''),
    width,
    height,
    description: tiles.map(({ data }) => `${spoken(data.label)}: ${spoken(data.message)}`).join('; '),
    footnotes: omitted > 0 ? [`${omitted} more not shown`] : [],
  };
}

function tableBody(
  table: TableContent,
  { columns: asked = USUAL_COLUMNS }: CardOptions,
  look: Omit<TileStyle, 'texts'>,
): Body {
  const { columns, rows, omittedRows, omittedColumns } = table;
  const isNarrow = asked <= PHONE_COLUMNS;
  const width = cardWidth(isNarrow ? PHONE_COLUMNS : USUAL_COLUMNS);
  const { svg, height } = drawTable(table, width - 2 * (PANEL_MARGIN + INSET), isNarrow, look);
  const omitted = [
    omittedRows && plural(omittedRows, 'more row'),
    omittedColumns && plural(omittedColumns, 'more column'),
  ].filter(Boolean);
  const failed = groupBy(
    columns.filter(({ failure }) => failure),
    ({ failure }) => failure?.data.message,
  );
  const footnotes = [
    ...[...failed].map(([phrase, own]) => `${phrase}: ${own.map(({ heading }) => heading).join(', ')}`),
    ...(omitted.length > 0 ? [`${omitted.join(' and ')} not shown`] : []),
  ];
  const lines = rows.map(({ name, cells }) => {
    const texts = cells.flatMap((cell, index) =>
      cell
        ? `${spoken(columns[index]?.heading ?? '')} ${'data' in cell ? spoken(cell.data.message) : cell.description}`
        : [],
    );
    return `${spoken(name)}: ${texts.join(', ')}`;
  });
  const description = [...lines, ...footnotes].join('; ') || 'no data';
  // The last row has space below its text already.
  return {
    svg: `<g transform="translate(${INSET} -4)">${svg}</g>`,
    width,
    height: height - 10,
    description,
    footnotes,
  };
}

export function renderCard(content: CardContent, options: CardOptions): string {
  const { name, title, theme, isForPng } = options;
  const colors = paletteOf(theme);
  const look = { colors, bold: boldText(colors, isForPng) };
  const body = content.table ? tableBody(content.table, options, look) : tilesBody(content, options, look);
  const { width, footnotes } = body;
  const top = PANEL_MARGIN + (title ? HEADING_HEIGHT : 0);
  const height = top + body.height + FOOTNOTE_HEIGHT * footnotes.length + PANEL_MARGIN;
  const line = (text: string, baseline: number, size: number, attributes: string): string =>
    textAt(
      PANEL_MARGIN + INSET,
      baseline,
      fitText(text, width - 2 * (PANEL_MARGIN + INSET), size),
      `font-size="${size}" ${attributes}`,
    );
  const parts = [
    `<desc>${escapeMarkup(body.description)}</desc>`,
    theme === 'auto' && !isForPng ? autoThemeStyle(content.tiles) : '',
    drawPanel(width, height, colors),
    '<g stroke-linecap="round" stroke-linejoin="round">',
    title ? line(title, PANEL_MARGIN + HEADING_SIZE, HEADING_SIZE, look.bold) : '',
    `<g transform="translate(${PANEL_MARGIN} ${top})">${body.svg}</g>`,
    ...footnotes.map((text, index) =>
      line(text, top + body.height + FOOTNOTE_HEIGHT * (index + 1) - 1, 12, paint(colors, 'muted')),
    ),
    '</g>',
  ];
  return svgDocument(width, height, title ?? name, parts.join(''));
}
