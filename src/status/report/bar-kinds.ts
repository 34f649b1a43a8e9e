// Which kind of bar a day is. The page styles each kind in bars.css, and a table draws it in the same way.
import type { HistoryBar } from '../../publishing/badges.ts';
import type { StatusConfig } from '../config.ts';
import type { Bar } from './figures.ts';

/** A class of bar, for an uptime of `least` percent or more. */
interface Grade {
  least: number;
  name: string;
}

/** A worse bar is also a taller one, so that colour is not the only signal and the worst stands out most. */
const USUAL_GRADES: Grade[] = [
  { least: 100, name: '' },
  { least: 99, name: 'dip' },
  { least: 95, name: 'low' },
];
/** One for each number of `thresholds.uptime`, in the colours of the badge. */
const THRESHOLD_CLASSES = ['', 'good', 'fair', 'dip', 'low'];
const MOSTLY_UNKNOWN_BELOW = 50;

export function gradesOf({ hasUptimeThresholds, thresholds }: StatusConfig): Grade[] {
  if (!hasUptimeThresholds) return USUAL_GRADES;
  const grades = thresholds.uptime.map((least, index) => ({ least, name: THRESHOLD_CLASSES[index] as string }));
  return grades.filter(({ least }, index) => least !== thresholds.uptime[index - 1]);
}

export function classOf(bar: Bar | undefined, grades: readonly Grade[]): string {
  if (!bar) return 'wait';
  if (bar.coverage === 0) return 'none';
  const { uptime = 100, maintenance, coverage } = bar;
  const grade = grades.find(({ least }) => uptime >= least)?.name ?? 'out';
  const kind = grade || (maintenance > 0 ? 'work' : '');
  return coverage < MOSTLY_UNKNOWN_BELOW ? `${kind} part`.trim() : kind;
}

/** As in bars.css. A perfect day has no class. */
const LOOKS: Record<string, Omit<HistoryBar, 'isFaint'>> = {
  '': { height: 0.7, color: '#2fbf7f' },
  good: { height: 0.73, color: '#71c272' },
  fair: { height: 0.76, color: '#b6c35b' },
  dip: { height: 0.8, color: '#f2c037' },
  low: { height: 0.9, color: '#f58a2c' },
  out: { height: 1, color: '#e5394a' },
  work: { height: 0.55, color: '#5b9bf5' },
  none: { height: 0.14, color: '#9aa5b6' },
  wait: { height: 0.14, color: '#9aa5b6' },
};

export function historyBarsOf(bars: readonly (Bar | undefined)[], config: StatusConfig): HistoryBar[] {
  const grades = gradesOf(config);
  return bars.map((bar) => {
    const classes = classOf(bar, grades).split(' ');
    const { height, color } = LOOKS[classes.find((name) => name !== 'part') ?? ''] as HistoryBar;
    return { height, color, isFaint: !bar || bar.coverage < MOSTLY_UNKNOWN_BELOW };
  });
}
