import type { RawConfig } from '../config/schema.ts';
import { itemsOf, requireKey } from '../config/walk.ts';
import type { Diagnostics, Path } from '../lib/diagnostics.ts';
import { SourceError } from '../lib/errors.ts';
import { planStatus, type StatusPlan } from './plan.ts';
import type { ServiceBlock } from './promql.ts';
import { checkSelector } from './selector.ts';
import { SOURCES } from './sources.ts';

type RawStatus = NonNullable<RawConfig['status']>;
type RawBlock = NonNullable<RawStatus['services']>[number];

function selectorOf(match: string, path: Path, diagnostics: Diagnostics): string {
  try {
    return checkSelector(match);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    diagnostics.error({ path, offset: error.offset }, `match: ${error.message}`);
    return '{}';
  }
}

function buildBlock(written: RawBlock, path: Path, diagnostics: Diagnostics): ServiceBlock[] {
  requireKey(written, 'source', 'blackbox', path, diagnostics);
  requireKey(written, 'match', `'{job="websites"}'`, path, diagnostics);
  const { group, groupLabel, nameLabel, names = {}, match = '{}' } = written;
  const selector = selectorOf(match, [...path, 'match'], diagnostics);
  if (written.source === undefined) return [];
  const source = SOURCES[written.source];
  return [
    {
      source,
      selector,
      group,
      groupLabel: groupLabel ?? (group === undefined ? source.groupLabel : undefined),
      nameLabel: nameLabel ?? source.nameLabel,
      names: new Map(Object.entries(names)),
    },
  ];
}

export function buildStatus(written: RawStatus | undefined, diagnostics: Diagnostics): StatusPlan | undefined {
  if (!written) return undefined;
  const items = itemsOf(written.services, ['status', 'services']);
  if (
    requireKey(written, 'services', '[{source: …, match: …}]', ['status'], diagnostics) &&
    written.services?.length === 0
  ) {
    diagnostics.error(['status', 'services'], 'services is empty; add a source and a match, or remove status');
  }
  const blocks = items.flatMap(([block, path]) => buildBlock(block, path, diagnostics));
  return planStatus(written.title ?? 'Status', written.days ?? 30, blocks);
}
