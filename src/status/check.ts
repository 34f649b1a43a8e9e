import { plural } from '../lib/text.ts';
import type { LiveCheck } from '../server/commands.ts';
import { queryServices } from './lookup.ts';
import type { StatusPlan } from './plan.ts';
import { ownerOf } from './services.ts';

export function statusChecks(plan: StatusPlan | undefined): LiveCheck[] {
  if (!plan) return [];
  const run: LiveCheck['run'] = async (queries, warn) => {
    const services = await queryServices(plan, queries);
    const { samples } = await queries.query(plan.roster);
    await Promise.all([
      queries.query(plan.pastDays),
      ...[plan.today, plan.latency['24h'], plan.certificates].map((query) => queries.query(query)),
    ]);
    for (const block of plan.blocks) {
      if (samples.some(({ labels }) => ownerOf(plan, labels)?.block === block)) continue;
      warn(`${block.source.state}${block.selector} finds no series with the label ${block.nameLabel}`);
    }
    for (const { id, state } of services) if (state === 'no data') warn(`${id} has no data now`);
    const lines = services.map(
      ({ id, name, group, state }) =>
        `${id}: ${JSON.stringify(name)}${group && ` in ${JSON.stringify(group)}`}, ${state}`,
    );
    return {
      summary: plural(services.length, 'service'),
      details: [...lines, 'publishes these names and groups, and no labels'],
    };
  };
  return [{ name: 'status', run }];
}
