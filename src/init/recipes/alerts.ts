import { tally } from '../counting/tally.ts';
import { type Lab, withCluster } from '../lab.ts';
import type { FitVariant, Recipe } from '../recipe.ts';

const ACTIVE = 'alertmanager_alerts{state="active"}';
/** Each cluster has one Watchdog, which always fires to show that alerting works. */
const WATCHDOG = 'ALERTS{alertname="Watchdog", alertstate="firing"}';

async function oncePerCluster(lab: Lab, series: string): Promise<string> {
  return (await withCluster(lab, series)) ? `sum(max by (cluster) (${series}))` : `max(${series})`;
}

// Each replica of Alertmanager knows every alert. Silenced and inhibited alerts are not active.
const activeInAlertmanager: FitVariant = async (lab) => {
  const [active, watchdogs] = await Promise.all([oncePerCluster(lab, ACTIVE), oncePerCluster(lab, WATCHDOG)]);
  return {
    source: 'Alertmanager, so without those that are silenced or inhibited',
    query: (await lab.has(WATCHDOG)) ? `clamp_min(${active}\n  - (${watchdogs} or vector(0)), 0)` : active,
    counts: [tally(`count by (cluster) (${ACTIVE})`, 'Alertmanager')],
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
