import type { Entry } from '../badges/config.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { SourceError } from '../lib/errors.ts';
import { choice, dictionary, itemsOf, list, type Raw, section, text, within } from '../lib/fields.ts';
import { planStatus, type StatusPlan } from './plan.ts';
import type { ServiceBlock } from './promql.ts';
import { checkSelector } from './selector.ts';
import { SOURCE_NAMES, SOURCES } from './sources.ts';

const blockSchema = section('The services that one selector finds.', {
  source: choice(SOURCE_NAMES, 'What wrote the metrics.'),
  match: text('A label selector in quotes, such as \'{job="websites"}\'.'),
  group: text('The group that these services are shown under.'),
  groupLabel: text('Take the group from this label.'),
  nameLabel: text('Take the name from this label. The default depends on the source.'),
  names: dictionary('The name to show for a value of nameLabel.'),
}).meta({ required: ['source', 'match'] });

export const statusSchema = section('Uptime badges and a status page, at /status.', {
  title: text('The heading of the page.').prefault('Status'),
  days: within(1, 90, 'How many daily bars the page has.').prefault(30),
  services: list('Which probes are published.', blockSchema),
}).meta({ required: ['services'] });

function compileSelector(match: string, path: Path, diagnostics: Diagnostics): string {
  try {
    return checkSelector(match);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    diagnostics.error({ path, offset: error.offset }, `match: ${error.message}`);
    return '{}';
  }
}

function compileBlock(raw: Raw<typeof blockSchema>, path: Path, diagnostics: Diagnostics): ServiceBlock | undefined {
  diagnostics.requireKey(raw.source, [...path, 'source'], 'blackbox');
  diagnostics.requireKey(raw.match, [...path, 'match'], `'{job="websites"}'`);
  const { group, groupLabel, nameLabel, names = {}, match = '{}' } = raw;
  const selector = compileSelector(match, [...path, 'match'], diagnostics);
  if (raw.source === undefined) return undefined;
  const source = SOURCES[raw.source];
  return {
    source,
    selector,
    group,
    groupLabel: groupLabel ?? (group === undefined ? source.groupLabel : undefined),
    nameLabel: nameLabel ?? source.nameLabel,
    names: new Map(Object.entries(names)),
  };
}

export function compileStatus(
  raw: Raw<typeof statusSchema> | undefined,
  entries: ReadonlyMap<string, Entry>,
  diagnostics: Diagnostics,
): StatusPlan | undefined {
  if (!raw) return undefined;
  const path = ['status', 'services'];
  const shadowed = entries.get('status');
  if (shadowed) diagnostics.error(shadowed.path, 'the name "status" is taken by the status page; rename the entry');
  diagnostics.requireKey(raw.services, path, '[{source: …, match: …}]');
  if (raw.services?.length === 0)
    diagnostics.error(path, 'services is empty; add a source and a match, or remove status');
  const blocks = itemsOf(raw.services, path).flatMap(([block, at]) => compileBlock(block, at, diagnostics) ?? []);
  return planStatus(raw.title, raw.days, blocks);
}
