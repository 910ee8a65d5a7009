// The pages of the manual, parsed.

import { readdirSync } from "node:fs";
import MarkdownIt from "npm:markdown-it@15.0.3";
import { pathOf } from "../support/processes.ts";

const markdown = new MarkdownIt({ html: true });

/** `path` is from the root of the checkout. */
export function parsePage(path, text = Deno.readTextFileSync(pathOf(path))) {
  return { path, text, tokens: markdown.parse(text, {}) };
}

export const PAGES = [
  "README.md",
  ...readdirSync(pathOf("docs"), { recursive: true })
    .filter((name) => name.endsWith(".md")).sort()
    .map((name) => `docs/${name.replaceAll("\\", "/")}`),
].map((path) => parsePage(path));
