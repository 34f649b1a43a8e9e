import { sum } from '../../lib/numbers.ts';
import { findMeters, type MeterKind } from '../counting/meters.ts';
import { tally } from '../counting/tally.ts';
import type { Lab } from '../lab.ts';
import type { Recipe, Variant } from '../recipe.ts';

const UPS = { noun: 'UPS', nouns: 'UPSes' };
const WHOLE_SERVER = '".*(acpi000d|power_meter).*"';
const HWMON = {
  readings: [['node_hwmon_power_average_watt'], ['node_hwmon_power_watt']],
  names: ['chip', 'sensor'],
  exporter: 'on the machine',
  reportsFaultsAsWatts: true,
} satisfies Partial<MeterKind>;
const SENSORS: MeterKind = {
  ...HWMON,
  source: 'power sensors in hwmon',
  noun: 'sensor',
  matcher: `chip!~${WHOLE_SERVER}`,
};

/** The widest first. A narrower meter is usually plugged into a wider one, so only one kind is added up. */
const METER_KINDS: MeterKind[] = [
  {
    source: 'unpoller',
    noun: 'PDU',
    readings: [['unpoller_device_outlet_ac_power_consumption']],
    names: ['name'],
    exporter: 'remote',
  },
  {
    ...UPS,
    source: "NUT's nut_exporter",
    readings: [
      ['network_ups_tools_ups_realpower'],
      ['network_ups_tools_ups_realpower_nominal', 'network_ups_tools_ups_load / 100'],
    ],
    names: ['ups'],
    exporter: 'remote',
  },
  {
    ...UPS,
    source: "NUT's prometheus-nut-exporter",
    readings: [['nut_real_power_watts'], ['nut_real_power_nominal_watts', 'nut_load']],
    names: ['ups'],
    exporter: 'remote',
  },
  {
    ...UPS,
    source: 'unpoller',
    readings: [['unpoller_device_ups_power_output_watts']],
    names: ['device_name', 'name'],
    exporter: 'remote',
  },
  {
    ...UPS,
    source: 'snmp_exporter on an APC UPS',
    // Up to snmp_exporter 0.29 the current and the voltage are both in tenths, and from 0.30 in amperes and volts.
    readings: [
      ['upsAdvOutputActivePower'],
      ['upsHighPrecOutputCurrent', '(upsHighPrecOutputVoltage < 700 or upsHighPrecOutputVoltage / 100)'],
    ],
    names: [],
  },
  {
    source: 'ipmi_exporter',
    noun: 'server',
    readings: [['ipmi_dcmi_power_consumption_watts']],
    names: [],
    reportsFaultsAsWatts: true,
  },
  { ...HWMON, source: "a server's power meter in hwmon", noun: 'server', matcher: `chip=~${WHOLE_SERVER}` },
  SENSORS,
];

async function widestMeters(lab: Lab): Promise<Variant | undefined> {
  const all = await Promise.all(METER_KINDS.map(async (kind) => ({ kind, meters: await findMeters(lab, kind) })));
  const [widest, ...others] = all.flatMap(({ kind, meters }) => (meters ? [{ ...kind, ...meters, kind }] : []));
  if (!widest) return undefined;
  return {
    source: widest.source,
    query: widest.query,
    // A sensor measures a part, such as a graphics card, and the title must not pass that off as the whole.
    keys: widest.kind === SENSORS ? { title: 'Sensor power' } : {},
    counts: [tally(widest.count, widest.noun, widest.nouns)],
    leftOut: [tally(widest.faults, 'impossible reading'), tally(sum(others.map(({ count }) => count)), 'other meter')],
  };
}

export const POWER: Recipe = {
  name: 'power',
  about: 'The power that is drawn, by the widest kind of meter.',
  needs: {
    exporter: 'a PDU, a UPS, IPMI or a hwmon meter with a reading, such as nut_exporter',
    metrics: ['network_ups_tools_ups_realpower'],
    flag: '--nut.vars_enable',
    otherwise: 'no meter has a possible reading',
  },
  keys: { title: 'Power', icon: 'mdi:flash', sparkline: '24h', unit: 'W', decimals: 0, color: 'blue' },
  variants: [widestMeters],
};
