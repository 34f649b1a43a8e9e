import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import type { QueryContext } from '../prometheus/query-context.ts';
import type { ExportFile } from '../publishing/published.ts';
import { USUAL_WINDOWS } from './badges.ts';
import { longestWindow, pageReach } from './config.ts';
import type { StatusMonitor } from './monitor.ts';
import { exportFolder } from './pages/links.ts';
import { slug } from './services/ids.ts';
import type { ListedService } from './services/listing.ts';

const FACT_PATHS = ['health', 'cert', ...USUAL_WINDOWS.flatMap((window) => [`uptime/${window}`, `latency/${window}`])];

function badgeFiles(file: string, path: string, query = ''): ExportFile[] {
  return [
    { file: `status/${file}.svg`, url: `/status/${path}?${query}`, mustBeComplete: true },
    { file: `status/${file}.json`, url: `/status/${path}?format=shields&${query}`, mustBeComplete: true },
  ];
}

function pageFiles(folder: string, url: string): ExportFile[] {
  return [
    { file: `${folder}/index.html`, url, mustBeComplete: true },
    { file: `${folder}/index.json`, url: `${url}?format=json`, mustBeComplete: true },
  ];
}

/** Each service has two folders: one for its short id, and one for its permanent id. */
function foldersOf(services: readonly ListedService[]): { folder: string; segment: string }[] {
  const shortFolders = fileNames(services.map(({ id }) => id));
  return services.flatMap(({ id, permanentId }) => {
    const folders = [shortFolders.get(id) as string, exportFolder(permanentId)];
    return folders.map((folder) => ({ folder, segment: pathSegment(permanentId) }));
  });
}

function allPageFiles(services: readonly ListedService[]): ExportFile[] {
  return [
    ...pageFiles('status', '/status'),
    { file: 'status/feed.xml', url: '/status?format=atom', mustBeComplete: true },
    ...foldersOf(services).flatMap(({ folder, segment }) => pageFiles(`status/${folder}`, `/status/${segment}`)),
  ];
}

function allBadgeFiles(services: readonly ListedService[]): ExportFile[] {
  const groups = fileNames(services.map(({ group }) => slug(group)).filter(Boolean));
  return [
    ...badgeFiles('health', 'health'),
    ...[...groups].flatMap(([group, file]) => badgeFiles(`health-${file}`, 'health', `group=${pathSegment(group)}`)),
    ...foldersOf(services).flatMap(({ folder, segment }) =>
      FACT_PATHS.flatMap((fact) => badgeFiles(`${folder}/${fact}`, `${segment}/${fact}`)),
    ),
  ];
}

/** Listing the files reads all history first, however long that takes, so no file has to wait for it. */
export async function statusFiles(monitor: StatusMonitor, queries: QueryContext): Promise<ExportFile[]> {
  const { config } = monitor;
  const { listing, error } = await monitor.observeFully(queries, Math.max(pageReach(config), longestWindow(config)));
  // A Prometheus that is new and empty is no reason to prune the files of every service.
  if (error || listing.services.length === 0) queries.markIncomplete();
  return [...allPageFiles(listing.services), ...allBadgeFiles(listing.services)];
}
