import { CERTIFY } from "./certify.generated.ts";
import { CORE } from "./core.generated.ts";
import { SIZES } from "./sizes.generated.ts";

/** Every kernel module. Threads name one to each other by its position. */
export const MODULES = [CORE, CERTIFY, SIZES] as const;
