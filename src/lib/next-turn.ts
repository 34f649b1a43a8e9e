let turn: Promise<void> | undefined;

/** Resolves once the event loop has read all that is waiting. Everyone who asks until then gets the same promise. */
export function nextTurn(): Promise<void> {
  turn ??= new Promise((resolve) => {
    setImmediate(() => {
      turn = undefined;
      resolve();
    });
  });
  return turn;
}
