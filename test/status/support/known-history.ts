import { testApp } from '../../support/app.ts';

// Histories whose figures can be worked out by hand. All times are Unix seconds.

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

/** The tests' clock stands at three in the afternoon, UTC, of two days ago. */
export const NOW = (Math.floor(Date.now() / 1000 / DAY) - 2) * DAY + 15 * HOUR;
const LATER = NOW + 2 * HOUR;

export const midnight = (daysAgo) => NOW - (NOW % DAY) - daysAgo * DAY;
export const iso = (time) => new Date(time * 1000).toISOString();
const during = (time, start, minutes) => time >= start && time < start + minutes * MINUTE;

/** The values are those for 120 ms, a failed check, and 10.5 days. */
export const SOURCES = {
  blackbox: {
    nameLabel: 'instance',
    state: 'probe_success',
    latency: ['probe_duration_seconds', 0.12, 5],
    certificate: ['probe_ssl_earliest_cert_expiry', NOW + 10.5 * DAY],
  },
  gatus: {
    nameLabel: 'name',
    state: 'gatus_results_endpoint_success',
    latency: ['gatus_results_duration_seconds', 0.12, 5],
    certificate: ['gatus_results_certificate_expiration_seconds', 10.5 * DAY],
  },
  'uptime-kuma': {
    nameLabel: 'monitor_name',
    state: 'monitor_status',
    latency: ['monitor_response_time', 120, -1],
    certificate: ['monitor_cert_days_remaining', 10],
  },
  up: { nameLabel: 'job', state: 'up', latency: ['scrape_duration_seconds', 0.12, 5] },
};

export function series(name, value, { from = NOW - 2 * DAY, to = LATER, step = MINUTE } = {}) {
  return { series: name, from, to, step, value: typeof value === 'function' ? value : () => value };
}

function probes(source, name, state, span, pod = 'new') {
  const { nameLabel, state: metric, latency } = SOURCES[source];
  const [latencyMetric, good, failed] = latency;
  const labels = `{${nameLabel}="${name}",group="Core",pod="${pod}",lab="home"}`;
  const timeTaken = (time) => [failed, good][state(time)];
  return [series(metric + labels, state, span), series(latencyMetric + labels, timeTaken, span)];
}

function homeOf(source) {
  const { nameLabel, certificate } = SOURCES[source];
  // Down for 6 minutes half an hour ago, and for 36 three days ago.
  const blog = (time) => Number(!during(time, NOW - 30 * MINUTE, 6) && !during(time, midnight(3) + 12 * HOUR, 36));
  // Four days ago it had 6 hours of data, of which 36 minutes down. Two days ago it was up all day. A sample holds 5 minutes.
  const gone = (time) => {
    if (during(time, midnight(4), 6 * 60 - 4)) return Number(!during(time, midnight(4), 36));
    return during(time, midnight(2), 24 * 60 - 4) ? 1 : undefined;
  };
  return [
    ...probes(source, 'Blog', blog, { from: NOW - 8 * DAY, to: NOW - 2 * DAY - MINUTE }, 'old'),
    ...probes(source, 'Blog', blog),
    ...probes(source, 'Never', () => 0, { from: midnight(2) }),
    ...probes(source, 'Gone', gone, { from: midnight(4) }),
    ...(certificate
      ? [series(`${certificate[0]}{${nameLabel}="Blog",group="Core",lab="home"}`, certificate[1], { from: NOW - HOUR })]
      : []),
  ];
}

const probe = (lab, instance, value, span, more = '') =>
  series(`probe_success{lab="${lab}",instance="${instance}"${more}}`, value, span);
const expiry = (instance, value, span, metric = 'probe_ssl_earliest_cert_expiry') =>
  series(`${metric}{lab="certs",instance="${instance}"}`, value, span);
const CHAIN = 'probe_ssl_last_chain_expiry_timestamp_seconds';

/** Two days ago it had 240 minutes of maintenance and 12 pending. It is in maintenance again now. */
function works(time) {
  if (during(time, midnight(2), 240) || time >= NOW - 10 * MINUTE) return 3;
  return during(time, midnight(2) + 6 * HOUR, 12) ? 2 : 1;
}

export const KNOWN_HISTORY = [
  ...Object.keys(SOURCES).flatMap(homeOf),
  series('monitor_status{monitor_name="Works",lab="kuma"}', works, { from: midnight(2) }),
  series('monitor_status{monitor_name="Waits",lab="kuma"}', 2),
  series('monitor_status{monitor_name="Old",lab="long"}', (time) => Number(!during(time, midnight(80), 1440)), {
    from: NOW - 100 * DAY,
    step: 5 * MINUTE,
  }),

  probe('uneven', 'Uneven', 1, { to: NOW - 12 * HOUR - 5 * MINUTE, step: 15 }, ',pod="a"'),
  probe('uneven', 'Uneven', 0, { from: NOW - 12 * HOUR, step: 2 * MINUTE }, ',pod="b"'),
  probe('quick', 'Once', (time) => Number(time !== NOW - 5 * HOUR + 15), { step: 15 }),
  probe('quick', 'Often', (time) => Number(time % MINUTE !== 30), { step: 15 }),
  probe('flap', 'Flap', (time) => (time / MINUTE) % 2, { from: NOW - 8 * DAY }),
  probe('regions', 'Shop', (time) => Number(!during(time, NOW - 6 * HOUR, 180)), {}, ',region="eu"'),
  probe('regions', 'Shop', (time) => Number(time < NOW - 4 * HOUR), {}, ',region="us"'),
  probe('slow', 'Slow', 1, { from: NOW - 2 * DAY + 2 * MINUTE, step: 10 * MINUTE }),
  probe('silent', 'Lately', 1, { to: NOW - 30 * MINUTE }),
  probe('silent', 'Steady', 1),
  probe('dead', 'Lost', 1, { to: NOW - DAY }),
  probe('soon', 'Soon', (time) => Number(!during(time, NOW + 10, 3)), { from: NOW - DAY, step: 10 }),

  probe('certs', 'Expired', (time) => Number(time < NOW - 30 * HOUR)),
  expiry('Expired', NOW - 30 * HOUR, { to: NOW - 30 * HOUR }),
  probe('certs', 'Plain now', 1),
  expiry('Plain now', NOW - HOUR, { to: NOW - DAY }),
  probe('certs', 'Cross-signed', 1),
  expiry('Cross-signed', NOW - DAY),
  expiry('Cross-signed', NOW + 40.5 * DAY, {}, CHAIN),
  probe('certs', 'Unverified', 1),
  expiry('Unverified', NOW + 3.5 * DAY),
  expiry('Unverified', -62_135_596_800, {}, CHAIN),
  series('probe_duration_seconds{lab="certs",instance="Unverified"}', 0.0004),

  probe('web', 'https://me:hunter2@a.example.org/x?hunter2', (time) => Number(!during(time, midnight(20) + HOUR, 5)), {
    from: midnight(21),
  }),
  probe('web', 'nas:5000/ping?token=hunter2', 0),
  probe('web', '<b>\\"x', 1, {}, ',from="east"'),
  probe('web', '<b>\\"x', 0, {}, ',from="west"'),
  probe('twins', 'https://example.org/shop', 1),
  probe('twins', 'https://example.org/api', 0, { to: NOW - 5 * DAY, from: NOW - 6 * DAY }),
];

export const block = (lab, more) => ({ source: 'blackbox', match: `{lab="${lab}"}`, ...more });

/** The app, with its clock at NOW. */
export async function statusApp(url, services, status = {}, top = {}) {
  const app = await testApp({ ...top, status: { title: 'Lab', services, ...status } }, url);
  await app.clock.advance(NOW * 1000 - app.clock.now());
  return app;
}
