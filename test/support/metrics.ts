/** The value of one series, such as `promshield_queries_total{outcome="ok"}`, as a scrape gives it. */
export async function metricValue({ metrics }, series) {
  const { text } = await metrics.scrape();
  const line = text.split('\n').find((one) => one.startsWith(`${series} `));
  return line && Number(line.slice(series.length));
}
