/**
 * Starts work on up to `ahead` items at once, and yields the results in the items' order,
 * each as soon as it is ready, even while the next item is slow to come.
 */
export async function* inOrder<Item, Result>(
  items: AsyncIterable<Item> | Iterable<Item>,
  ahead: number,
  start: (item: Item, index: number) => Promise<Result>,
): AsyncGenerator<Result, void> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  const started: { result: Promise<Result>; settled: boolean }[] = [];
  let index = 0, ended = false, pulling = false, wake = (): void => {};

  function enqueue(result: Promise<Result>): void {
    const entry = { result, settled: false };
    const settle = (): void => {
      entry.settled = true;
      wake();
    };
    result.then(settle, settle);
    started.push(entry);
  }

  async function pull(): Promise<void> {
    pulling = true;
    try {
      while (!ended && started.length < ahead) {
        const next = await iterator.next();
        if (next.done) ended = true;
        else if (!ended) enqueue(start(next.value, index++));
      }
    } catch (error) {
      ended = true;
      enqueue(Promise.reject(error));
    }
    pulling = false;
    wake();
  }

  try {
    while (!ended || started.length > 0) {
      const ready = started[0]?.settled ? started.shift() : undefined;
      if (!pulling && !ended && started.length < ahead) pull();
      if (ready) yield await ready.result;
      else await new Promise<void>((resolve) => wake = resolve);
    }
  } finally {
    ended = true;
    const closing = Promise.resolve(iterator.return?.());
    // An iterator that is waiting for input ends only once that comes, which may be never.
    if (pulling) closing.catch(() => {});
    else await closing;
  }
}
