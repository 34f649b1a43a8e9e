import { fileNames } from '../lib/files.ts';
import { pathSegment } from '../lib/url.ts';
import type { ExportFile, ExportGroup } from '../server/commands.ts';
import { queryServices } from './lookup.ts';
import { slug } from './naming.ts';
import { type StatusPlan, WINDOW_NAMES } from './plan.ts';
import type { Service } from './services.ts';

const FACT_PATHS = ['health', 'cert', ...WINDOW_NAMES.flatMap((window) => [`uptime/${window}`, `latency/${window}`])];

function badgeFiles(file: string, path: string, query = ''): ExportFile[] {
  return [
    { file: `status/${file}.svg`, url: `/status/${path}?${query}` },
    { file: `status/${file}.json`, url: `/status/${path}?format=shields&${query}` },
  ];
}

function allBadgeFiles(services: Service[]): ExportFile[] {
  const groups = fileNames(services.map(({ group }) => slug(group)).filter(Boolean));
  const folders = fileNames(services.map(({ id }) => id));
  return [
    ...badgeFiles('health', 'health'),
    ...[...groups].flatMap(([group, file]) => badgeFiles(`health-${file}`, 'health', `group=${pathSegment(group)}`)),
    ...FACT_PATHS.flatMap((fact) =>
      [...folders].flatMap(([id, folder]) => badgeFiles(`${folder}/${fact}`, `${pathSegment(id)}/${fact}`)),
    ),
  ];
}

export function statusExports(plan: StatusPlan | undefined): ExportGroup[] {
  if (!plan) return [];
  const pages = [
    { file: 'status/index.html', url: '/status', mustBeComplete: true },
    { file: 'status/index.json', url: '/status?format=json', mustBeComplete: true },
  ];
  return [
    { name: 'status', list: () => pages },
    { name: 'status badges', list: async (queries) => allBadgeFiles(await queryServices(plan, queries)) },
  ];
}
