// Chooses what the card shows, and makes graphs that stand well under it.
import { memberName } from '../badges/family.ts';
import { cardWidth, USUAL_COLUMNS } from '../cards/render/layout.ts';
import { pathSegment } from '../lib/url.ts';
import { entryOf, type Found, type Keys } from './recipe.ts';

const STATUS_ITEM = 'status/health';

/** The most telling first. The recipes that are not named follow in the catalogue's order. */
const CARD_ORDER = [
  ...['cpu', 'memory', 'network', 'power'],
  ...['nodes', 'pods', 'guests', 'containers', 'alerts', STATUS_ITEM, 'uptime'],
  ...['kubernetes', 'talos', 'proxmox', 'ceph', 'argocd', 'disk-health', 'download', 'pihole'],
];
/** Of all tiles, these are the first to make way. */
const CARD_ORDER_LAST = ['disk', 'os'];
/** The grids that have no gap in their last row, largest first. */
const GRIDS = [
  { tiles: 12, columns: 4 },
  { tiles: 9, columns: 3 },
  { tiles: 8, columns: 4 },
  { tiles: 6, columns: 3 },
  { tiles: 4, columns: 4 },
];

export interface CardPlan {
  items: string[];
  columns: number;
}

/**
 * A family's members are named one by one, so that a new machine cannot break the grid.
 * Above a table, the card has the table's width if it can fill it.
 */
export function planCard(found: readonly Found[], hasStatus: boolean, hasTable: boolean): CardPlan {
  const names = found.map(({ recipe }) => recipe.name);
  const tiles = found
    .filter(({ recipe }) => !names.includes(recipe.repeats ?? ''))
    .flatMap(({ recipe, previews }) => previews.map(({ member }) => ({ name: recipe.name, member })));
  if (hasStatus) tiles.push({ name: STATUS_ITEM, member: undefined });
  const rank = ({ name }: (typeof tiles)[number]): number =>
    CARD_ORDER.includes(name) ? CARD_ORDER.indexOf(name) : CARD_ORDER.length + 1 + CARD_ORDER_LAST.indexOf(name);
  const grids = GRIDS.filter(({ columns }) => !hasTable || columns === USUAL_COLUMNS);
  const grid = grids.find((one) => one.tiles <= tiles.length) ?? { tiles: tiles.length, columns: tiles.length };
  const shown = tiles.sort((left, right) => rank(left) - rank(right)).slice(0, grid.tiles);
  return {
    items: shown.map(({ name, member }) => memberName(name, member && pathSegment(member))),
    columns: grid.columns,
  };
}

export function graphsOf(found: readonly Found[], columns: number): Keys[] {
  return found
    .filter(({ recipe }) => recipe.hasGraph)
    .map((one) => {
      const { query, unit, each } = entryOf(one);
      const { queries } = one.variant;
      return {
        id: one.recipe.name,
        title: one.recipe.keys.title,
        ...(queries ? { queries } : { query }),
        unit,
        last: '24h',
        yMin: 0,
        fill: each === undefined,
        // An axis needs more room than one tile has.
        width: cardWidth(Math.max(columns, 2)),
        theme: 'auto',
        publicLabels: each === undefined ? [] : [each],
      };
    });
}
