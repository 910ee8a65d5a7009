import type { FeatureLayout } from "../base/types/chunk.ts";
import type { Space } from "../base/types/space.ts";
import { Screen } from "../features/screen.ts";
import { isPlain } from "../features/space.ts";
import { storedLayout } from "../features/stored_rows.ts";
import type { Intake, IntakeSetup } from "./intake.ts";
import { type Pass, type PassSetup, planFor } from "./pass.ts";
import { deservesWorkers } from "./plan.ts";
import { planWideIntake } from "./plan_wide.ts";
import { refuseUnseen } from "./reread.ts";
import { rowIntake } from "./row_intake.ts";
import { summaryIntake } from "./summary_intake.ts";
import { WideIntake } from "./wide_intake.ts";

function chooseIntake(setup: IntakeSetup, canReopen: boolean): Intake {
  const { settings, layout, plan: usual } = setup;
  const plan = planWideIntake(settings, layout.dims, usual, canReopen);
  return plan ? new WideIntake(setup, plan) : rowIntake(setup);
}

/** The first pass in a space that is known before the first row, but for its scales. */
export function fixedPass(
  given: PassSetup,
  layout: FeatureLayout,
  space: Space,
  isFromSummaries = false,
): Pass {
  const { run, settings, hooks, canReopen } = given;
  const plan = planFor(given, layout);
  const screen = new Screen(
    run.crew.local,
    settings.missing,
    space,
    refuseUnseen,
  );
  const setup = {
    run,
    settings,
    layout: storedLayout(layout, settings.standardize || !isPlain(space)),
    screen,
    plan,
    observe: hooks.observe,
  };
  const intake = isFromSummaries
    ? summaryIntake(setup)
    : chooseIntake(setup, canReopen);
  return {
    write(chunk) {
      if (deservesWorkers(settings, run.rows + chunk.rows, layout.dims)) {
        run.hireWorkers();
      }
      return intake.write(chunk);
    },
    async finish() {
      screen.checkScale();
      const taken = await intake.finish(), { omissions } = screen.counts;
      return {
        ...taken,
        ...omissions,
        layout,
        plan,
        space,
        isFromSummaries,
        settings,
      };
    },
  };
}
