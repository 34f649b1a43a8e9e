import { SourceError } from '../failure.ts';
import { planStatus, type StatusPlan } from '../status/plan.ts';
import type { ServiceBlock } from '../status/promql.ts';
import { checkSelector } from '../status/selector.ts';
import { SOURCES } from '../status/sources.ts';
import type { Findings, Path } from './problems.ts';
import type { WrittenConfig } from './schema/file.ts';
import { itemsOf, requireKey } from './walk.ts';

type WrittenStatus = NonNullable<WrittenConfig['status']>;
type WrittenBlock = NonNullable<WrittenStatus['services']>[number];

function selectorOf(match: string, path: Path, findings: Findings): string {
  try {
    return checkSelector(match);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    findings.error({ path, offset: error.offset }, `match: ${error.message}`);
    return '{}';
  }
}

function buildBlock(written: WrittenBlock, path: Path, findings: Findings): ServiceBlock[] {
  requireKey(written, 'source', 'blackbox', path, findings);
  requireKey(written, 'match', `'{job="websites"}'`, path, findings);
  const { group, groupLabel, nameLabel, names = {}, match = '{}' } = written;
  const selector = selectorOf(match, [...path, 'match'], findings);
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

export function buildStatus(written: WrittenStatus | undefined, findings: Findings): StatusPlan | undefined {
  if (!written) return undefined;
  const items = itemsOf(written.services, ['status', 'services']);
  if (
    requireKey(written, 'services', '[{source: …, match: …}]', ['status'], findings) &&
    written.services?.length === 0
  ) {
    findings.error(['status', 'services'], 'services is empty; add a source and a match, or remove status');
  }
  const blocks = items.flatMap(([block, path]) => buildBlock(block, path, findings));
  return planStatus(written.title ?? 'Status', written.days ?? 30, blocks);
}
