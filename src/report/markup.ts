// The only way into the page, so that users' text stays text.

import { printable } from "../base/text/safe_text.ts";

/** HTML that is safe as it stands. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | null | readonly Part[];

function serialize(part: Part): string {
  if (part === null) return "";
  if (part instanceof Markup) return part.text;
  if (typeof part === "object") return part.map(serialize).join("");
  return printable(String(part))
    .replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template of HTML, in which every value but other markup is escaped. */
export function markup(
  template: TemplateStringsArray,
  ...parts: Part[]
): Markup {
  return new Markup(String.raw({ raw: template }, ...parts.map(serialize)));
}

/** A paragraph of those sentences that are not `false`, if there are any. */
export function note(...sentences: (Markup | string | false)[]): Markup | null {
  const parts = sentences.flatMap((part) => part ? [" ", part] : []).slice(1);
  return parts.length > 0 ? markup`<p class="note">${parts}</p>` : null;
}

export function withCloseUp(closeUp: Markup, whole: Markup): Markup {
  return markup`<h3>Where most rows lie</h3>${closeUp}
<h3>The whole range</h3>${whole}`;
}
