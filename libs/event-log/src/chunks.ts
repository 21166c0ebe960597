/** Runs of items, in order, each within the budget. An item that is larger has a run to itself. */
export function* chunksByBytes<Item>(
  items: Iterable<Item>,
  sizeOf: (item: Item) => number,
  budget: number,
): Generator<Item[]> {
  let chunk: Item[] = [];
  let bytes = 0;
  for (const item of items) {
    const size = sizeOf(item);
    if (chunk.length > 0 && bytes + size > budget) {
      yield chunk;
      [chunk, bytes] = [[], 0];
    }
    chunk.push(item);
    bytes += size;
  }
  if (chunk.length > 0) yield chunk;
}
