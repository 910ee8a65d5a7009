// What Node 20 lacks. The build puts these in place, and changes no global.

function withResolvers<T>(): PromiseWithResolvers<T> {
  const settlers = {} as Omit<PromiseWithResolvers<T>, "promise">;
  const promise = new Promise<T>((resolve, reject) => {
    Object.assign(settlers, { resolve, reject });
  });
  return { promise, ...settlers };
}

export { withResolvers as "Promise.withResolvers" };
