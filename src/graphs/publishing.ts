import { pictureFiles } from '../badges/snippets.ts';
import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import { type GallerySection, PHONE_WIDTH } from '../publishing/gallery-items.ts';
import type { Published } from '../publishing/published.ts';
import { checkGraph } from './check.ts';
import type { Graph } from './config.ts';

const SECTION: GallerySection = { heading: 'Graphs', noun: 'graph', layout: 'graphs' };

export function publishedGraphs({ graphs }: { graphs: ReadonlyMap<string, Graph> }): Published[] {
  const files = fileNames(graphs.keys());
  return [...graphs.values()].map((graph) => {
    const { name, title = name, options, visibility, last } = graph;
    const phoneLook = options.width > PHONE_WIDTH ? { width: String(PHONE_WIDTH) } : undefined;
    const imagePath = `graphs/${pathSegment(name)}`;
    const item = { name, title, imagePath, look: {}, ownTheme: options.theme, phoneLook, size: options };
    return {
      name: `graphs/${name}`,
      isListed: visibility.isListed,
      gallery: {
        section: SECTION,
        maxDuration: visibility.maxDuration,
        configured: { theme: options.theme, last: Math.min(last, visibility.maxDuration ?? last) },
        item: () => item,
      },
      files: () => pictureFiles(item, `graphs/${files.get(name)}`),
      revealedByFiles: undefined,
      check: (queries, warn) => checkGraph(graph, queries, warn),
      cardItem: undefined,
    };
  });
}
