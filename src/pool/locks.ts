interface LockManager {
  request(name: string, whileHeld: () => unknown): Promise<unknown>;
}

/**
 * The Web Locks of the runtime, if it has them. A worker holds one for life,
 * since its release is the only sign of a death without an error.
 */
export const locks: LockManager | undefined =
  (globalThis.navigator as { locks?: LockManager } | undefined)?.locks;
