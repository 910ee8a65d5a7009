import { testExamples } from "./check_page.ts";
import { PAGES } from "./pages.ts";

testExamples(PAGES.filter(({ isSlow }) => !isSlow));
