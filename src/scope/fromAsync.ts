type Mapper = (item: unknown, index: number) => unknown;

/**
 * `Array.fromAsync`, written with `await`. Before Node 24 the engine's own drops the async context after the first
 * item, so that the rest would be read outside their request's scope, or in another's.
 */
export async function fromAsync(
  this: ArrayConstructor | undefined,
  items: AsyncIterable<unknown> | Iterable<unknown> | ArrayLike<unknown>,
  map?: Mapper,
  thisArgument?: unknown,
): Promise<unknown[]> {
  const isIterable = Symbol.asyncIterator in Object(items) || Symbol.iterator in Object(items);
  const values: unknown[] = [];
  for await (const item of isIterable ? (items as Iterable<unknown>) : Array.from(items as ArrayLike<unknown>)) {
    values.push(map === undefined ? item : await map.call(thisArgument, item, values.length));
  }
  return this === Array ? values : (Reflect.apply(Array.from, this, [values]) as unknown[]);
}
