import type { Hono } from 'hono/tiny';
import { publishedEntries } from './badges/publishing.ts';
import { badgeRoutes } from './badges/routes.ts';
import { publishedCards } from './cards/publishing.ts';
import { cardRoutes } from './cards/routes.ts';
import { classicRoutes } from './classic/routes.ts';
import type { Config } from './config/compile.ts';
import type { Dependencies } from './dependencies.ts';
import { galleryRoutes } from './gallery/routes.ts';
import { publishedGraphs } from './graphs/publishing.ts';
import { graphRoutes } from './graphs/routes.ts';
import type { Published } from './publishing/published.ts';
import type { AppEnv } from './server/context.ts';
import { publishedStatus } from './status/publishing.ts';
import { statusRoutes } from './status/routes.ts';

interface Feature {
  /** `published` gives what all features publish, for one that shows the others. */
  routes(config: Config, dependencies: Dependencies, published: () => Published[]): Hono<AppEnv>;
  /** `dependencies` is undefined while the config is being loaded. `earlier` is what the features above this one publish. */
  published(config: Config, dependencies: Dependencies | undefined, earlier: Published[]): Published[];
}

const nothing = (): Published[] => [];

/** Where two routes match a path, the first wins. */
export const FEATURES: Feature[] = [
  { routes: badgeRoutes, published: publishedEntries },
  { routes: graphRoutes, published: publishedGraphs },
  { routes: statusRoutes, published: publishedStatus },
  // A new feature goes here, where cards can show its badges.
  { routes: cardRoutes, published: publishedCards },
  { routes: galleryRoutes, published: nothing },
  // Last, because it answers every path that is left.
  { routes: classicRoutes, published: nothing },
];

/** All that a config publishes. */
export function publishedBy(config: Config, dependencies?: Dependencies): Published[] {
  let all: Published[] = [];
  for (const { published } of FEATURES) all = all.concat(published(config, dependencies, all));
  return all;
}
