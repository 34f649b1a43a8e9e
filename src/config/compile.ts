import { buildEntry, defaultLook, defaultMaxAge } from '../badges/config.ts';
import { Formulas } from '../badges/formulas.ts';
import { checkColor } from '../badges/value-config.ts';
import { graphBuilder } from '../graphs/config.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { MINUTE, SECOND } from '../lib/duration.ts';
import { buildBackend, type LoadContext } from '../prometheus/config.ts';
import { buildStatus } from '../status/config.ts';
import type { Catalog, Published } from './catalog.ts';
import { HEALTH_PORTS } from './environment.ts';
import type { RawConfig } from './schema.ts';
import { itemsOf } from './walk.ts';

/** Where each entry and graph was written, for problems that are found later. */
export type Origins = Map<Published, Path>;

const IMAGE_SIGNATURES = [
  ['image/png', '89504e47'],
  ['image/gif', '47494638'],
  ['image/x-icon', '00000100'],
] as const;

function buildFavicon(written: string | undefined, diagnostics: Diagnostics): Catalog['favicon'] {
  if (written === undefined) return undefined;
  const bytes = Buffer.from(written.trim().replace(/^data:[^,]*,/, ''), 'base64');
  const contentType = IMAGE_SIGNATURES.find(([, signature]) => bytes.toString('hex', 0, 4) === signature)?.[0];
  if (contentType) return { bytes, contentType };
  diagnostics.error(
    ['favicon'],
    'favicon must be a PNG, GIF or ICO file in base64, as `base64 -w0 favicon.png` prints it',
  );
  return undefined;
}

function buildCache(config: RawConfig): Catalog['cache'] {
  const {
    enabled = true,
    ttl = enabled ? 5 * SECOND : 0,
    staleIfError = enabled ? 5 * MINUTE : 0,
  } = config.cache ?? {};
  return { isEnabled: enabled, maxAge: defaultMaxAge(config), ttl, staleIfError };
}

export async function buildCatalog(
  config: RawConfig,
  surroundings: LoadContext,
  diagnostics: Diagnostics,
  origins: Origins,
): Promise<Catalog> {
  const build = { config, diagnostics, formulas: new Formulas(diagnostics) };
  await build.formulas.define(config.templates);
  checkColor(config.defaults?.badge?.labelColor, ['defaults', 'badge', 'labelColor'], diagnostics);

  async function byName<Written, Item extends Published>(
    items: [Written, Path][],
    buildItem: (written: Written, path: Path) => Promise<Item | undefined>,
  ): Promise<Map<string, Item>> {
    const built = new Map<string, Item>();
    for (const [written, path] of items) {
      const item = await buildItem(written, path);
      if (!item) continue;
      if (built.has(item.name))
        diagnostics.warn(path, 'this name is used twice, and only the last is served; rename one');
      built.set(item.name, item);
      origins.set(item, path);
    }
    return built;
  }

  const lists = Object.keys(config).filter((key) => key === 'metrics' || key === 'badges');
  const entries = await byName(
    lists.flatMap((list) => itemsOf(config[list], [list])),
    (written, path) => buildEntry(written, path, build),
  );
  const graphs = await byName(itemsOf(config.graphs, ['graphs']), await graphBuilder(build, defaultMaxAge(config)));
  const shadowed = config.status && entries.get('status');
  if (shadowed)
    diagnostics.error(origins.get(shadowed) ?? [], 'the name "status" is taken by the status page; rename the entry');

  return {
    entries,
    graphs,
    status: buildStatus(config.status, diagnostics),
    backend: buildBackend(config.prometheus, surroundings, diagnostics),
    cache: buildCache(config),
    look: defaultLook(config),
    hasGallery: config.gallery?.enabled ?? true,
    favicon: buildFavicon(config.favicon, diagnostics),
    healthPort: (config.badges || config.graphs) && !config.metrics ? HEALTH_PORTS.current : HEALTH_PORTS.classic,
  };
}
