import { findMachines, type Machine } from '../../counting/machines.ts';
import { cardPatterns, cardsAmong, ETHERNET, isNamed, PORTS } from '../../counting/network-cards.ts';
import { belongsTo } from '../../counting/scrapes.ts';
import { seriesOf } from '../../counting/selection.ts';
import type { FitVariant } from '../../recipe.ts';
import { totalOf } from './totals.ts';

export const nodeNetwork: FitVariant = async (lab) => {
  const machines = await findMachines(lab);
  const senders = await lab.query('count without (device) (node_network_transmit_bytes_total)');
  const chosen = machines.counted.filter(
    (machine) => cardsAmong(machine.networkDevices).length > 0 && senders.some((sample) => belongsTo(sample, machine)),
  );
  const having = (some: Machine[], pattern: string): Machine[] =>
    some.filter(({ networkDevices }) => networkDevices.some((device) => isNamed(device, pattern)));
  const withPorts = having(chosen, PORTS);
  const switches = having(withPorts, ETHERNET);
  const patterns = cardPatterns(chosen.flatMap(({ networkDevices }) => networkDevices));
  if (switches.length === 0 && withPorts.length > 0) patterns.push(PORTS);

  return totalOf(machines, chosen, 'network', ({ selection, total }) => {
    const traffic = (way: string): string => {
      const counters = (pattern: string): string =>
        seriesOf(selection, `node_network_${way}_bytes_total`, `device=~"${pattern}"`);
      const cards = `rate(${counters(patterns.join('|'))}[5m])`;
      if (switches.length === 0 || switches.length === withPorts.length) return total(cards, 'device');
      const ports = `rate(${counters(PORTS)}[5m]) unless on (${selection.by.join(', ')}) ${counters(ETHERNET)}`;
      return total(`${cards}\n    or ${ports}`, 'device');
    };
    return { Received: traffic('receive'), Sent: traffic('transmit') };
  });
};
