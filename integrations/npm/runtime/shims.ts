// What Node 20 lacks. The build puts these in place, and changes no global.

function withResolvers<T>(): PromiseWithResolvers<T> {
  const settlers = {} as Omit<PromiseWithResolvers<T>, "promise">;
  const promise = new Promise<T>((resolve, reject) => {
    Object.assign(settlers, { resolve, reject });
  });
  return { promise, ...settlers };
}

function attempt<T, Args extends unknown[]>(
  call: (...args: Args) => T | PromiseLike<T>,
  ...args: Args
): Promise<T> {
  return new Promise((resolve) => resolve(call(...args)));
}

async function fromAsync<T>(
  items: AsyncIterable<T> | Iterable<T>,
  map: (item: T, index: number) => unknown = (item) => item,
): Promise<unknown[]> {
  const all = [];
  for await (const item of items) all.push(await map(item, all.length));
  return all;
}

function groupBy<Key, T>(
  items: Iterable<T>,
  keyOf: (item: T, index: number) => Key,
): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  let index = 0;
  for (const item of items) {
    const key = keyOf(item, index++), group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

class Stack implements Pick<DisposableStack, "use" | "defer" | "dispose"> {
  readonly #steps: (() => void)[] = [];

  use<T extends Disposable | null | undefined>(value: T): T {
    this.defer(() => value?.[Symbol.dispose]());
    return value;
  }

  defer(step: () => void): void {
    this.#steps.push(step);
  }

  dispose(): void {
    const errors = [];
    for (const step of this.#steps.splice(0).reverse()) {
      try {
        step();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors.at(-1);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

export {
  attempt as "Promise.try",
  fromAsync as "Array.fromAsync",
  groupBy as "Map.groupBy",
  Stack as DisposableStack,
  withResolvers as "Promise.withResolvers",
};
