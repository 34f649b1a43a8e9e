// Node accepts one new connection in each turn of the event loop. If a flood made every turn take 50 ms, a README's
// sixteen images would wait most of a second only to be let in. So work that can wait lets new connections go first.

/** A flood of new connections must not stop all other work. */
const MOST_TURNS = 32;

let connections = 0;

export function noteNewConnection(): void {
  connections++;
}

/** Calls back at the end of the first turn of the event loop in which no connection came in. */
export function inQuietTurn(callback: () => void, turnsLeft = MOST_TURNS): void {
  const before = connections;
  setImmediate(() => {
    if (connections === before || turnsLeft === 0) callback();
    else inQuietTurn(callback, turnsLeft - 1);
  });
}

export function quietTurn(): Promise<void> {
  return new Promise((resolve) => inQuietTurn(resolve));
}
