// What `init` writes and prints: its findings as entries, graphs and cards.
import { USUAL_COLUMNS } from '../cards/render/layout.ts';
import { MAIN_CARD_ID } from '../cards/schema.ts';
import { graphsOf, planCard } from './pictures.ts';
import type { Found, Keys } from './recipe.ts';
import type { StatusPage } from './status-page.ts';

export interface Findings {
  found: Found[];
  /** The columns of the table of machines. Unless they are published, they are written as comments. */
  machines: { columns: Found[]; isPublished: boolean };
  status?: StatusPage;
}

export interface PlannedCard {
  keys: Keys & { id: string; title: string };
  about: string;
  isPublished: boolean;
}

export function planPictures({ found, machines, status }: Findings): { cards: PlannedCard[]; graphs: Keys[] } {
  const hasStatus = status?.isPublished ?? false;
  const hasTable = hasStatus || (machines.isPublished && machines.columns.length > 0);
  const overview = planCard(found, hasStatus, hasTable);
  const items = machines.columns.map(({ recipe }) => recipe.name);
  const cards = [
    found.length > 0 && {
      keys: { id: MAIN_CARD_ID, title: 'Home lab', ...overview, theme: 'auto' },
      about: 'The most telling badges as one image. Any other badge can be an item too.',
      isPublished: true,
    },
    items.length > 0 && {
      keys: { id: 'machines', title: 'Machines', layout: 'table', items },
      about: 'A row for each machine. Any family with the same member names can be a further column.',
      isPublished: machines.isPublished,
    },
    status?.isPublished && {
      keys: { id: 'services', title: 'Services', layout: 'table', items: ['status'] },
      about: "A row for each of the status page's services.",
      isPublished: true,
    },
  ];
  return {
    cards: cards.filter((card) => typeof card === 'object'),
    graphs: graphsOf(found, hasTable ? USUAL_COLUMNS : overview.columns),
  };
}
