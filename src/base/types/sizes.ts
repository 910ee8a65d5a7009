/** The limits that a fit's clusters were held to, in rows or else in weight. */
export interface Sizes {
  /** The least size, if one was asked for. */
  readonly min: number | null;
  /** The most size, if one was asked for. */
  readonly max: number | null;
  /** Per cluster. A new row goes where squared distance plus price is least. */
  readonly prices: readonly number[];
  /** If false, the rows did not fit into memory, and the limits hold only roughly. */
  readonly areExact: boolean;
}
