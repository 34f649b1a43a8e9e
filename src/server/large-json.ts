// The JSON of `head`, whose last field is an empty list, with `items` in that list. It can run to megabytes, so it is
// written straight into one buffer. Each item is rendered twice for that, first to be measured.
import { quietTurn } from '../lib/quiet-turn.ts';
import { expectGarbage } from '../v8-tuning.ts';

type Json = Buffer<ArrayBuffer>;
type Render<Item> = (item: Item) => string;

const ITEMS_A_TURN = 10;

/** Yields after every few items. */
function* write<Item>(head: object, items: readonly Item[], render: Render<Item>): Generator<void, Json> {
  function* forEachPart(take: (part: string) => void): Generator<void> {
    take(JSON.stringify(head).slice(0, -']}'.length));
    for (const [index, item] of items.entries()) {
      if (index > 0) take(',');
      take(render(item));
      if ((index + 1) % ITEMS_A_TURN === 0) yield;
    }
    take(']}');
  }
  let length = 0;
  yield* forEachPart((part) => {
    length += Buffer.byteLength(part);
  });
  expectGarbage(length);
  const json = Buffer.alloc(length);
  let position = 0;
  yield* forEachPart((part) => {
    position += json.write(part, position);
  });
  return json;
}

export function largeJson<Item>(head: object, items: readonly Item[], render: Render<Item>): Json {
  const steps = write(head, items, render);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Lets other requests run in between, and so is only for items that cannot change. */
export async function largeJsonInTurns<Item>(
  head: object,
  items: readonly Item[],
  render: Render<Item>,
): Promise<Json> {
  const steps = write(head, items, render);
  let step = steps.next();
  for (; !step.done; step = steps.next()) await quietTurn();
  return step.value;
}
