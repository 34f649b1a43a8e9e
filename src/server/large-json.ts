import { expectGarbage } from '../v8-tuning.ts';

/**
 * The JSON of `head`, whose last field is an empty list, with `items` in that list. It can run to megabytes, so it is
 * written straight into one buffer. Each item is rendered twice for that, first to be measured.
 */
export function largeJson<Item>(
  head: object,
  items: readonly Item[],
  render: (item: Item) => string,
): Buffer<ArrayBuffer> {
  function* parts(): Generator<string> {
    yield JSON.stringify(head).slice(0, -']}'.length);
    for (const [index, item] of items.entries()) {
      if (index > 0) yield ',';
      yield render(item);
    }
    yield ']}';
  }
  let length = 0;
  for (const part of parts()) length += Buffer.byteLength(part);
  expectGarbage(length);
  const json = Buffer.alloc(length);
  let position = 0;
  for (const part of parts()) position += json.write(part, position);
  return json;
}
