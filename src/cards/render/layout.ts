import { PANEL_MARGIN } from '../../drawing/panel.ts';

export const TILE = { width: 192, height: 78, padding: 12 };

const GAP = 10;
const HEADING_HEIGHT = 32;
const FOOTNOTE_HEIGHT = 22;
/** Four tiles are as wide as a README on GitHub. */
const USUAL_COLUMNS = 4;

export interface Layout {
  width: number;
  height: number;
  /** The top left corner of each tile. */
  corners: { x: number; y: number }[];
}

/** Five tiles look better as three and two than as four and one. */
export function evenColumns(tiles: number): number {
  return Math.ceil(tiles / Math.ceil(tiles / USUAL_COLUMNS));
}

/** The width in pixels of a card with this many tiles in a row. */
export function cardWidth(columns: number): number {
  return 2 * PANEL_MARGIN + columns * (TILE.width + GAP) - GAP;
}

export function layOut(
  tiles: number,
  { columns: asked, hasHeading, hasFootnote }: { columns?: number; hasHeading: boolean; hasFootnote: boolean },
): Layout {
  const columns = Math.min(tiles, asked ?? evenColumns(tiles));
  const rows = Math.ceil(tiles / columns);
  const top = PANEL_MARGIN + (hasHeading ? HEADING_HEIGHT : 0);
  return {
    width: cardWidth(columns),
    height: top + rows * (TILE.height + GAP) - GAP + (hasFootnote ? FOOTNOTE_HEIGHT : 0) + PANEL_MARGIN,
    corners: Array.from({ length: tiles }, (_, index) => ({
      x: PANEL_MARGIN + (index % columns) * (TILE.width + GAP),
      y: top + Math.floor(index / columns) * (TILE.height + GAP),
    })),
  };
}
