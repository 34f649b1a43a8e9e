import { tally } from '../counting/tally.ts';
import { greenUpTo, type Recipe } from '../recipe.ts';

const SMARTCTL = 'smartctl_exporter';
const PASSES = 'min by (instance, device) (smartctl_device_smart_status)';

export const SMARTCTL_RECIPES: Recipe[] = [
  {
    name: 'disk-health',
    about:
      'Whether every disk passes its SMART self-check. Before smartctl_exporter 0.14, one without SMART, such as a RAID volume, reads as failing.',
    needs: { exporter: SMARTCTL, metrics: ['smartctl_device_smart_status'] },
    keys: {
      title: 'Disk health',
      icon: 'mdi:harddisk-plus',
      colors: [
        { color: 'red', max: 0, valueOverride: 'failing' },
        { color: 'green', valueOverride: 'healthy' },
      ],
    },
    variants: [{ source: SMARTCTL, query: 'min(smartctl_device_smart_status)', counts: [tally(PASSES, 'disk')] }],
  },
  {
    name: 'disk-temperature',
    about: 'The temperature of the hottest disk.',
    needs: { exporter: SMARTCTL, metrics: ['smartctl_device_temperature'] },
    keys: { title: 'Hottest disk', icon: 'mdi:thermometer', unit: '°C', ...greenUpTo(55, 70) },
    variants: [{ source: SMARTCTL, query: 'max(smartctl_device_temperature{temperature_type="current"} > 0)' }],
  },
];
