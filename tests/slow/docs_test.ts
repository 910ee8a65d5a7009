import { testExamples } from "../docs/check_page.ts";
import { PAGES } from "../docs/pages.ts";

testExamples(PAGES);
