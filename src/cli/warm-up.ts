// V8 compiles a function when it is first called, and the renderers of graphs and cards are loaded on demand. Left to
// the first reader of a README, that would be half of their wait. So each kind of picture is drawn once at the start.

import { renderBadge } from '../badges/render.ts';
import type { Config } from '../config/compile.ts';
import { NO_LABELS } from '../prometheus/series.ts';
import { summarize } from '../prometheus/summary.ts';

const times = Uint32Array.from({ length: 1440 }, (_, index) => 60 * index);
const series = { labels: NO_LABELS, times, values: Float64Array.from(times, Math.sin) };
const grid = { start: 0, end: 86_400, step: 60, column: 240 };
const data = { label: 'sample', message: '1%', color: 'green' };

/** It asks Prometheus nothing, and loads no renderer that the config has no use for. */
export async function warmUp({ entries, graphs, cards, badgeStyle, timezone }: Config): Promise<void> {
  const [entry] = entries.values();
  const [graph] = graphs.values();
  const [card] = cards.values();
  const style = entry?.style ?? badgeStyle;
  const trend = summarize(series, grid);
  renderBadge(data, style, trend);
  if (graph) {
    const { renderGraph } = await import('../graphs/render/graph.ts');
    const content = { ...grid, title: graph.name, now: grid.end, lines: [{ name: '', summary: trend }], notes: [] };
    renderGraph(content, { ...graph.options, timeZone: timezone });
  }
  if (card) {
    const { renderCard } = await import('../cards/render/card.ts');
    const tile = { name: 'sample', data, icon: style.icon, trend, isGraded: true };
    renderCard({ tiles: [tile], omitted: 0 }, { ...card, isForPng: false });
  }
}
