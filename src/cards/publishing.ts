import { pictureFiles } from '../badges/snippets.ts';
import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import { type GallerySection, PHONE_COLUMNS } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { checkCard } from './check.ts';
import type { CardConfig } from './config.ts';
import { resolveCards } from './items.ts';
import { MAIN_CARD_ID, MAX_TILES } from './schema.ts';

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
    const item = { name, title, imagePath: `cards/${pathSegment(name)}`, look: {}, ownTheme: theme, phoneLook };
    // A card that is added above the main one should not rename the whole gallery.
    const weight = name === MAIN_CARD_ID ? MAX_TILES + 1 : card.items.length;
    return {
      name: `cards/${name}`,
      isListed: card.hiddenNames.length === 0,
      gallery: {
        section: SECTION,
        heading: card.title ? { text: card.title, weight } : undefined,
        configured: { theme },
        item: () => item,
      },
      files: () => pictureFiles(item, `cards/${files.get(name)}`),
      revealedByFiles: undefined,
      check: (queries, warn) => checkCard(card, queries, warn),
      cardItem: undefined,
    };
  });
}
