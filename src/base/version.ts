/** What `--version` prints, and the version of the npm package. */
export const VERSION = "0.2.0";
