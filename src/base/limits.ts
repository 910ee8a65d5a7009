/** The most clusters a fit may ask for. */
export const MAX_K = 1_000_000;

/** The most feature values in one row, over all chosen columns. */
export const MAX_DIMS = 65_536;

/** The most categories of one column. */
export const MAX_CATEGORIES = 1_000;

/** The most groups that are fitted on their own into one model. */
export const MAX_GROUPS = 1_000_000;

/** The most workers in one pool. */
export const MAX_WORKERS = 256;

/** Larger values or weights could overflow a float64 sum of squares. */
export const MAX_MAGNITUDE = 1e100;

/** Data that is smaller throughout would square to zero. */
export const MIN_MAGNITUDE = 1e-100;

/** The most clusters that `assign` lists for one row. */
export const MAX_NEAREST = 1_024;
