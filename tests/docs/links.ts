// Whether a page's relative links lead anywhere, with anchors as GitHub makes them.

import { existsSync } from "node:fs";
import { posix } from "node:path";
import Slugger from "npm:github-slugger@2.0.0";
import { pathOf } from "../support/processes.ts";
import { parsePage } from "./pages.ts";

const ABSOLUTE = /^[a-z][a-z\d+.-]*:/i;

const everyToken = ({ tokens }) =>
  tokens.flatMap((token) => [token, ...token.children ?? []]);

/** The values of some attributes, in Markdown's own elements and in raw HTML. */
function attributes(page, names) {
  const pattern = new RegExp(`\\s(?:${names.join("|")})="([^"]*)"`, "g");
  return everyToken(page).flatMap((token) =>
    token.type.startsWith("html_")
      ? Array.from(token.content.matchAll(pattern), ([, value]) => value)
      : names.flatMap((name) => token.attrGet(name) ?? [])
  );
}

function anchorsOf(page) {
  const slugger = new Slugger(), { tokens } = page;
  return tokens.filter((_, i) => tokens[i - 1]?.type === "heading_open")
    .map(({ children }) =>
      children.filter(({ type }) => type === "text" || type === "code_inline")
        .map(({ content }) => content).join("")
    ).map((title) => slugger.slug(title))
    .concat(attributes(page, ["id", "name"]));
}

function resolves(link, page) {
  const [file, anchor] = link.split("#").map(decodeURIComponent);
  const path = posix.join(posix.dirname(page.path), file);
  if (file && (path.startsWith("../") || !existsSync(pathOf(path)))) {
    return false;
  }
  if (!anchor || file && !file.endsWith(".md")) return true;
  return anchorsOf(file ? parsePage(path) : page).includes(anchor);
}

export const brokenLinks = (page) =>
  attributes(page, ["href", "src"])
    .filter((link) => !ABSOLUTE.test(link) && !resolves(link, page));
