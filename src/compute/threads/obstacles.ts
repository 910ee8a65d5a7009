// The warnings of a run that would use workers, and cannot.

export function oneThread(reason: string, remedy: string): string {
  return `Running on one thread, as ${reason}. ${remedy}.`;
}

export function lacksFlag(flag: string): string {
  return oneThread("workers lack a permission", `Run with the ${flag} flag`);
}
