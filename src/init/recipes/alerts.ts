import { tally } from '../counting/tally.ts';
import { type Lab, withCluster } from '../lab.ts';
import type { FitVariant, Recipe } from '../recipe.ts';

const ACTIVE = 'alertmanager_alerts{state="active"}';
const SUPPRESSED = 'alertmanager_alerts{state="suppressed"}';
/** Each cluster has one Watchdog, which always fires to show that alerting works. */
const WATCHDOG = 'ALERTS{alertname="Watchdog", alertstate="firing"}';
/** kube-prometheus fires this in a namespace that has only alerts of the severity "info", to hold those back. */
const INHIBITOR = 'ALERTS{alertname="InfoInhibitor", alertstate="firing"}';
const HELD_BACK = `ALERTS{severity="info", alertstate="firing"} and on (cluster, namespace) ${INHIBITOR}`;
const REAL = 'ALERTS{alertstate="firing", alertname!~"Watchdog|InfoInhibitor", severity!~"info|none"}';

function countOf(alerts: string): string {
  return `count(max without (replica, prometheus_replica) (${alerts})) or vector(0)`;
}

/** Each replica of Alertmanager knows every alert. From 0.33, a feature flag splits its count by group. */
async function oncePerCluster(lab: Lab, series: string): Promise<string> {
  const ofReplica = series === WATCHDOG ? series : `sum without (group_key, group_path) (${series})`;
  return (await withCluster(lab, series)) ? `sum(max by (cluster) (${ofReplica}))` : `max(${ofReplica})`;
}

/**
 * InfoInhibitor is active where it is only routed to nowhere, and suppressed where it inhibits itself. Alertmanager's
 * counts do not say which, so it is taken away only as far as it cannot be among the suppressed, and never so far that
 * fewer are left than the rules have firing. In doubt, an alert shows.
 */
async function withoutBuiltIn(lab: Lab, active: string): Promise<string> {
  const [watchdogs, suppressed] = await Promise.all([oncePerCluster(lab, WATCHDOG), oncePerCluster(lab, SUPPRESSED)]);
  const others = `${active}\n    - (${watchdogs} or vector(0))`;
  return `clamp_min(
  ${others}
    - clamp_min(
      (${countOf(INHIBITOR)})
        - clamp_min((${suppressed} or vector(0))
          - (${countOf(HELD_BACK)}), 0),
      0),
  scalar(clamp_min(clamp_max(
    ${others},
    scalar(${countOf(REAL)})), 0)))`;
}

const activeInAlertmanager: FitVariant = async (lab) => {
  const active = await oncePerCluster(lab, ACTIVE);
  return {
    source: 'Alertmanager, so without those that are silenced or inhibited',
    query: (await lab.has(`${WATCHDOG} or ${INHIBITOR}`)) ? await withoutBuiltIn(lab, active) : active,
    counts: [tally(`count by (cluster) (${ACTIVE})`, 'Alertmanager')],
  };
};

export const ALERTS: Recipe = {
  name: 'alerts',
  about: 'Alerts that are firing, without Watchdog and InfoInhibitor.',
  needs: { exporter: 'Alertmanager or alerting rules', metrics: ['alertmanager_alerts'] },
  keys: { title: 'Alerts', icon: 'mdi:bell', colors: [{ color: 'green', max: 0 }, { color: 'red' }] },
  variants: [
    activeInAlertmanager,
    {
      source: 'alerting rules, which know of no silences. Scrape Alertmanager to have those left out',
      // The query always gives a value, and 0 means nothing where there are no rules.
      when: 'ALERTS or prometheus_rule_group_rules or vmalert_alerts_firing',
      query: countOf(`\n  ${REAL}\n`),
    },
  ],
};
