import { PANEL_MARGIN } from '../../drawing/panel.ts';

export const TILE = { width: 192, height: 78, padding: 12 };
/** Four tiles are as wide as a README on GitHub. */
export const USUAL_COLUMNS = 4;

const GAP = 10;

export interface Layout {
  width: number;
  /** Of the tiles alone. */
  height: number;
  /** The top left corner of each tile, counted from the first. */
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

export function layOut(tiles: number, askedColumns?: number): Layout {
  const columns = Math.min(tiles, askedColumns ?? evenColumns(tiles));
  return {
    width: cardWidth(columns),
    height: Math.ceil(tiles / columns) * (TILE.height + GAP) - GAP,
    corners: Array.from({ length: tiles }, (_, index) => ({
      x: (index % columns) * (TILE.width + GAP),
      y: Math.floor(index / columns) * (TILE.height + GAP),
    })),
  };
}
