import { tally } from '../counting/tally.ts';
import type { Recipe, Variant } from '../recipe.ts';

const PIHOLE_EXPORTER = 'pihole-exporter';
const [BLOCKED, QUERIES] = ['pihole_ads_blocked_today', 'pihole_dns_queries_today'];

// The mean of the percentages would let an idle spare Pi-hole weigh as much as the busy one.
function blockedShare(labels: string): Variant {
  return {
    source: PIHOLE_EXPORTER,
    query: `100 * sum(max by (${labels}) (${BLOCKED}))\n  / sum(max by (${labels}) (${QUERIES}))`,
    counts: [tally(`max by (${labels}) (${QUERIES})`, 'Pi-hole')],
  };
}

export const PIHOLE: Recipe = {
  name: 'pihole',
  about: "The share of today's DNS queries that Pi-hole blocked.",
  needs: { exporter: PIHOLE_EXPORTER, metrics: [BLOCKED, QUERIES], otherwise: 'there have been no queries today' },
  keys: { title: 'Ads blocked', icon: 'si:pihole', unit: 'percent', color: 'blue' },
  variants: [
    // Each Pi-hole has an exporter beside it, and all of them call it localhost.
    {
      ...blockedShare('instance, hostname'),
      when: `max by (hostname) (${QUERIES}) > 1.02 * min by (hostname) (${QUERIES})`,
    },
    blockedShare('hostname'),
    {
      source: PIHOLE_EXPORTER,
      query: 'max(pihole_ads_percentage_today)',
      when: 'count(count by (hostname) (pihole_ads_percentage_today)) == 1',
    },
  ],
};
