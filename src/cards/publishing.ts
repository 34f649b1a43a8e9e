import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import { type GallerySection, PHONE_COLUMNS } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { checkCard } from './check.ts';
import type { CardConfig } from './config.ts';
import { resolveCards } from './items.ts';

const SECTION: GallerySection = { heading: 'Cards', noun: 'card', layout: 'cards' };

export function publishedCards(
  { cards }: { cards: ReadonlyMap<string, CardConfig> },
  _dependencies: unknown,
  earlier: Published[],
): Published[] {
  const files = fileNames(cards.keys());
  return resolveCards(cards, () => earlier).map((card) => {
    const { name, title = name, theme, columns = Infinity } = card;
    const phoneLook = columns > PHONE_COLUMNS ? { columns: String(PHONE_COLUMNS) } : undefined;
    const imagePath = `cards/${pathSegment(name)}`;
    return {
      name: `cards/${name}`,
      isListed: card.hiddenNames.length === 0,
      gallery: {
        section: SECTION,
        heading: card.title,
        configured: { theme },
        item: () => ({ name, title, imagePath, look: {}, phoneLook }),
      },
      files: () => [{ file: `cards/${files.get(name)}.svg`, url: `/${imagePath}` }],
      revealedByFiles: undefined,
      check: (queries, warn) => checkCard(card, queries, warn),
      cardItem: undefined,
    };
  });
}
