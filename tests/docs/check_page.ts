import { ok } from "node:assert";
import { testUnless } from "../support/processes.ts";
import { isShown } from "./compare.ts";
import { findExamples } from "./examples.ts";
import { HAS_TERMINAL, Workspace } from "./workspace.ts";

export const LACK = !HAS_TERMINAL && "no script command of util-linux";

/** Runs a page's examples in one folder, and says all that is wrong with them. */
export async function checkExamples(page) {
  const { examples, faults } = findExamples(page);
  if (examples.length === 0) return faults;
  using workspace = new Workspace();
  for (const example of examples) {
    const { place, fails, shown } = example;
    const { success, printed } = await workspace.run(example);
    if (success === fails) {
      const outcome = success ? "should have failed" : "failed";
      faults.push(`${place}: The example ${outcome}. It printed:\n${printed}`);
    } else if (shown !== undefined && !isShown(shown, printed)) {
      faults.push(
        `${place}: The page shows:\n${shown}\nIt printed:\n${printed}`,
      );
    }
  }
  return faults;
}

export function expectNone(faults) {
  ok(faults.length === 0, `\n${faults.join("\n")}`);
}

/** One test for each page that has code. */
export function testExamples(pages) {
  for (const page of pages) {
    const { examples, faults } = findExamples(page);
    if (examples.length + faults.length === 0) continue;
    testUnless(LACK, `the examples of ${page.path} hold`, async () => {
      expectNone(await checkExamples(page));
    });
  }
}
