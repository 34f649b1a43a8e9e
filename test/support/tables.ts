// Tables that are hard to lay out.
import { renderCard } from '../../src/cards/render/card.ts';

const cell = (message, more) => ({ name: '', data: { label: '', message, color: 'red' }, ...more });
const CELLS = [
  (row) => cell(`Supermicro SuperServer with a very long model name, revision ${row}`),
  (row) => cell(`${row * 2}%`, { share: row / 48, isGraded: true }),
  (row) => (row % 3 === 1 ? undefined : cell(`${row * 1013} GiB`)),
  (row) => cell(row % 2 ? 'Debian GNU/Linux 12 (bookworm)' : 'WWWWWWWW MMMMMMMM', { isGraded: true }),
];
const NAMES = {
  short: (row) => `node${row}`,
  'long and alike': (row) =>
    `kube-prometheus-stack-prometheus-node-exporter-of-the-lab-${row}.monitoring.svc.cluster.local`,
  'in other scripts': (row) =>
    `${['サーバールームの大きな計算機', 'Сервер хранения данных', 'خادم التخزين', '🖥️ <b>&'][row % 4]} ${row}`,
};

function tableOf(nameOf, rowCount, columnCount) {
  const columns = Array.from({ length: columnCount }, (_, index) => ({
    heading: index % 2 ? `Memory that is in use, ${index}` : `Column ${index}`,
  }));
  const rows = Array.from({ length: rowCount }, (_, row) => ({
    name: nameOf(row),
    cells: columns.map((_, index) => CELLS[index % CELLS.length](row)),
  }));
  return { columns, rows, omittedRows: 0, omittedColumns: 0 };
}

/** Each is a description, an SVG and its number of rows. */
export const HARD_TABLES = Object.entries(NAMES).flatMap(([kind, nameOf]) =>
  [
    [1, 1],
    [5, 4],
    [48, 8],
  ].flatMap(([rowCount, columnCount]) =>
    [4, 2].map((columns) => {
      const content = { tiles: [], omitted: 0, table: tableOf(nameOf, rowCount, columnCount) };
      const svg = renderCard(content, { name: 't', title: 'Machines', theme: 'light', columns });
      return [`${rowCount} by ${columnCount}, with names that are ${kind}, at ?columns=${columns}`, svg, rowCount];
    }),
  ),
);
