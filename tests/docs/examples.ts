// Finds a page's examples. A `sh`, `ts` or `js` block is a command, and a `text`,
// `csv` or `json` block after it, with at most one line between, is its output.
//
// | word in the fence | on         | means                                      |
// | ignore            | any block  | neither run nor compared                   |
// | setup             | `sh`       | runs though it shows no output             |
// | fails             | a command  | must end with a status other than 0        |

const COMMANDS = ["sh", "ts", "js"];
const OUTPUTS = ["text", "csv", "json"];
const MARKS = ["ignore", "setup", "fails"];
/** Names under which a command or its output would escape the check. */
const ALIASES =
  /^(|bash|shell|zsh|console|shell-session|terminal|typescript|javascript|mjs|txt|plaintext|output)$/;
/** A comment beside a print, or one that closes a block which prints. */
const OUTPUT_IN_COMMENT =
  /console\.log\(.*; *\/\/|console\.log\([^]*\n\/\/.*\n$/;

function blocksOf({ text, tokens }) {
  const lines = text.split("\n");
  let end = 0;
  return tokens.filter(({ type }) => type === "fence" || type === "code_block")
    .map(({ info, content, map }) => {
      const [language, ...marks] = info.trim().split(/\s+/);
      const between = lines.slice(end, map[0]).filter((line) => line.trim());
      end = map[1];
      const isAttached = between.length <= 1 && !between[0]?.startsWith("#");
      return { language, marks, content, line: map[0] + 1, isAttached };
    });
}

function faultOf(block, before, output) {
  const { language, marks, content } = block;
  const stray = marks.find((mark) => !MARKS.includes(mark));
  if (stray) return `"${stray}" is not one of ${MARKS.join(", ")}.`;
  if (marks.includes("ignore")) return null;
  if (ALIASES.test(language)) {
    return "Fence this block as sh, ts, js or text, or mark it `text ignore`.";
  }
  const isOutput = isOutputOf(before, block);
  if (isOutput ? before.marks.includes("ignore") : language === "text") {
    return "No command that runs comes just before this block. Move it, or mark it `ignore`.";
  }
  if (isScript(block) && !output && OUTPUT_IN_COMMENT.test(content)) {
    return "Output in a comment is not checked. Show it in a text block.";
  }
  return language === "sh" && marks.includes("fails") && !output &&
      !marks.includes("setup")
    ? "This block is marked `fails`, but does not run. Show its output."
    : null;
}

const isScript = ({ language }) => language === "ts" || language === "js";

const isOutputOf = (command, block) =>
  COMMANDS.includes(command?.language) && OUTPUTS.includes(block?.language) &&
  block.isAttached && !block.marks.includes("ignore");

/** The blocks to run, in order, and the breaches of the convention. */
export function findExamples(page) {
  const blocks = blocksOf(page), examples = [], faults = [];
  blocks.forEach((block, i) => {
    const { language, marks, content: code, line } = block;
    const place = `${page.path}:${line}`;
    const output = isOutputOf(block, blocks[i + 1]) ? blocks[i + 1] : null;
    const fault = faultOf(block, blocks[i - 1], output);
    if (fault) faults.push(`${place}: ${fault}`);
    if (!COMMANDS.includes(language) || marks.includes("ignore")) return;
    if (!output && !isScript(block) && !marks.includes("setup")) return;
    const fails = marks.includes("fails");
    examples.push({ place, language, code, fails, shown: output?.content });
  });
  return { examples, faults };
}
