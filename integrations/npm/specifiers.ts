/** Takes an `npm:` specifier apart; null for any other. `bare` is what Node imports. */
export function parseSpecifier(
  specifier: string,
): { name: string; version: string; bare: string } | null {
  const match = /^npm:(@?[^@]+)@([^/]+)(.*)$/.exec(specifier);
  if (!match) return null;
  const [, name, version, path] = match;
  return { name, version, bare: name + path };
}
