// The checks of the manual, on pages that are wrong on purpose.
import { deepStrictEqual, match, strictEqual } from "node:assert";
import { testUnless } from "../support/processes.ts";
import { checkExamples, LACK } from "./check_page.ts";
import { isShown } from "./compare.ts";
import { findExamples } from "./examples.ts";
import { brokenLinks } from "./links.ts";
import { parsePage } from "./pages.ts";

const fence = (info, code = "x") => `\`\`\`${info}\n${code}\n\`\`\``;
const pageOf = (...parts) => parsePage("docs/page.md", parts.join("\n\n"));

Deno.test("shown output is loose only in timings, gaps and last digits", () => {
  for (
    const [shown, printed, holds] of [
      ["cost 2, 0.05 s", "cost 2, 11.20 s \n", true],
      ["cost 2, 0.05 s", "cost 3, 0.05 s", false],
      ["a\n…\nb\nc", "a\nb\nx\nb\nc", true],
      ["…\na\n…", "a", true],
      ["a\n…\nb", "a\nb\nc", false],
      ["x\n…", "a\nb", false],
      ["a …", "a b", false],
      ["a", "a\nb", false],
      ["a\nb", "a", false],
      ["a b", "a  b", false],
      ["78.85144142614601", "78.85144142614598", true],
      ["5.006", "5.006000000000001", true],
      ["78.85144", "78.85144142614598", false],
      ["78.85144", "78.85145", false],
      ["-1.23456789012", "1.23456789012", false],
      ["12345678901", "12345678902", false],
    ]
  ) strictEqual(isShown(shown, printed), holds, `${shown} for ${printed}`);
});

Deno.test("no block of output escapes the check in silence", () => {
  for (
    const [parts, runs, faults] of [
      [[fence("sh")], 0, 0],
      [[fence("sh setup"), fence("ts"), fence("js ignore")], 2, 0],
      [[fence("sh"), "It prints:", fence("text")], 1, 0],
      [[fence("sh"), fence("csv")], 1, 0],
      [[fence("sh"), fence("text ignore")], 0, 0],
      [[fence("sh"), "Two\nlines", fence("text")], 0, 1],
      [[fence("sh"), "## Next", fence("text")], 0, 1],
      [[fence("sh"), fence("text"), fence("text")], 1, 1],
      [[fence("sh ignore"), fence("text")], 0, 1],
      [[fence("python"), fence("text")], 0, 1],
      [
        [fence("console"), fence(""), fence("sh setpu"), fence("sh fails")],
        0,
        4,
      ],
      [[fence("ts", "console.log(1); // 1")], 1, 1],
      [[fence("ts", "console.log(1);\n// 1")], 1, 1],
    ]
  ) {
    const found = findExamples(pageOf(...parts));
    const counts = [found.examples.length, found.faults.length];
    deepStrictEqual(counts, [runs, faults], parts.join("\n"));
  }
});

testUnless(LACK, "examples share a folder and a terminal", async () => {
  const faults = await checkExamples(pageOf(
    fence(
      "js",
      'import { fit } from "dualmeans";\nDeno.writeTextFileSync("a", fit.name);',
    ),
    fence("sh", "cat a; echo; test -t 1; echo two >&2"),
    fence("text", "fit\ntwo"),
    fence("sh fails", "echo no; false; echo more"),
    fence("text", "no"),
    fence("sh", "echo printed"),
    fence("text", "shown"),
    fence("sh setup", "false"),
    fence("sh setup fails", "true"),
  ));
  strictEqual(faults.length, 3, faults.join("\n"));
  match(faults[0], /^docs\/page.md:23: [^]*shown[^]*printed/);
  match(faults[1], /example failed/);
  match(faults[2], /should have failed/);
});

Deno.test("a link is broken if its file or its heading is missing", () => {
  const page = pageOf(
    "# The `--k` flag, *again*",
    "[a](#the---k-flag-again) [b](../mod.ts) [c](../README.md#dualmeans)",
    '[d](#nowhere) ![e](no.png) [f](../README.md#nowhere) <img src="no.svg">',
    "[g](https://example.com/) `[h](code.md)`",
  );
  deepStrictEqual(brokenLinks(page), [
    "#nowhere",
    "no.png",
    "../README.md#nowhere",
    "no.svg",
  ]);
});
