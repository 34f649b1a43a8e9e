import { tally } from '../counting/tally.ts';
import type { FitVariant, Recipe } from '../recipe.ts';

const ACTIVE = 'alertmanager_alerts{state="active"}';
/** Each cluster has one Watchdog, which always fires to show that alerting works. */
const WATCHDOGS = 'count by (cluster) (ALERTS{alertname="Watchdog", alertstate="firing"})';

// Each replica of Alertmanager knows every alert. Silenced and inhibited alerts are not active.
const activeInAlertmanager: FitVariant = async (lab) => {
  const clusters = await lab.query(`count by (cluster) (${ACTIVE})`);
  const active = clusters.length > 1 ? `sum(max by (cluster) (${ACTIVE}))` : `max(${ACTIVE})`;
  return {
    source: 'Alertmanager, so without those that are silenced or inhibited',
    query: (await lab.has(WATCHDOGS)) ? `clamp_min(${active}\n  - (count(${WATCHDOGS}) or vector(0)), 0)` : active,
    counts: [tally(clusters.length, 'Alertmanager')],
  };
};

export const ALERTS: Recipe = {
  name: 'alerts',
  about: 'Alerts that are firing, without Watchdog.',
  needs: { exporter: 'Alertmanager or alerting rules', metrics: ['alertmanager_alerts'] },
  keys: { title: 'Alerts', icon: 'mdi:bell', colors: [{ color: 'green', max: 0 }, { color: 'red' }] },
  variants: [
    activeInAlertmanager,
    {
      source: 'alerting rules, which know of no silences. Scrape Alertmanager to have those left out',
      // The query always gives a value, and 0 means nothing where there are no rules.
      when: 'ALERTS or prometheus_rule_group_rules or vmalert_alerts_firing',
      query: `count(max without (replica, prometheus_replica) (
  ALERTS{alertstate="firing", alertname!~"Watchdog|InfoInhibitor", severity!~"info|none"}
)) or vector(0)`,
    },
  ],
};
