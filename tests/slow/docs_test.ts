// The pages that have a line `<!-- slow -->`.
import { testExamples } from "../docs/check_page.ts";
import { PAGES } from "../docs/pages.ts";

testExamples(PAGES.filter(({ isSlow }) => isSlow));
