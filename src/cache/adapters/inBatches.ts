const BATCH_SIZE = 500;

/** Sends a long list in parts, one after another, so that each part has the whole time-out. */
export async function inBatches<T, R>(items: readonly T[], send: (batch: T[]) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let start = 0; start < items.length; start += BATCH_SIZE) {
    results.push(await send(items.slice(start, start + BATCH_SIZE)));
  }
  return results;
}
