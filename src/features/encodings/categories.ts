// A categorical feature has one coordinate per category, which is 1 for a row's
// own and 0 for the others. A mean of rows is then each category's share.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_CATEGORIES, MAX_DIMS } from "../../base/limits.ts";
import { counted, showCount } from "../../base/text/counts.ts";
import { checkLimit, option, quote } from "../../base/text/messages.ts";
import type {
  Category,
  CategoryColumn,
  Feature,
  FeatureLayout,
} from "../../base/types/chunk.ts";

/** A column of this many categories, nearly one per row, identifies its rows. */
const LEAST_IDENTIFIERS = 50;
const IDENTIFIER_SHARE = 0.95;

interface WithFeatures {
  readonly features?: readonly Feature[];
}

export function categoricalOf(
  { features = [] }: WithFeatures,
): Required<Feature>[] {
  return features.filter((it): it is Required<Feature> =>
    Boolean(it.categories)
  );
}

export function numericOf({ features = [] }: WithFeatures): Feature[] {
  return features.filter(({ categories }) => !categories);
}

export function widthOf(features: readonly Feature[]): number {
  return features.reduce((sum, { width }) => sum + width, 0);
}

/** The leading coordinates, which are not shares of categories. */
export function numericDims(layout: FeatureLayout): number {
  return layout.dims - widthOf(categoricalOf(layout));
}

function refuseIdentifiers(name: string, finding: string): never {
  throw new DualmeansError(
    "LIMIT_EXCEEDED",
    `Column ${quote(name)} has ${finding}, as a column of identifiers does. ` +
      `Leave it out of ${option("categorical")}, or merge its rare values.`,
  );
}

/** Refuses a feature that could tell nothing about which rows are alike. */
export function checkIdentifiers(layout: FeatureLayout, rows: number): void {
  for (const { name, width } of categoricalOf(layout)) {
    if (width < Math.max(LEAST_IDENTIFIERS, IDENTIFIER_SHARE * rows)) continue;
    refuseIdentifiers(name, `${width} categories in ${counted(rows, "row")}`);
  }
}

/** The categories of one column, numbered as they were added. */
export class Vocabulary {
  readonly name: string;
  readonly categories: Category[] = [];
  readonly #codes = new Map<Category, number>();
  /** The codes here of the latest chunk's own codes. */
  #latest: { of: readonly Category[]; codes: number[] } | undefined;

  constructor(name: string, categories: readonly Category[] = []) {
    this.name = name;
    for (const category of categories) this.add(category);
  }

  add(category: Category): number {
    const known = this.#codes.get(category);
    if (known !== undefined) return known;
    if (this.categories.length === MAX_CATEGORIES) {
      const limit = showCount(MAX_CATEGORIES);
      refuseIdentifiers(
        this.name,
        `more than the limit of ${limit} categories`,
      );
    }
    this.#codes.set(category, this.categories.length);
    return this.categories.push(category) - 1;
  }

  /** The code of a row's category, or −1. */
  find({ codes, categories }: CategoryColumn, row: number): number {
    if (this.#latest?.of !== categories) {
      this.#latest = { of: categories, codes: categories.map(() => -1) };
    }
    const own = codes[row], known = this.#latest.codes;
    if (known[own] < 0) known[own] = this.#codes.get(categories[own]) ?? -1;
    return known[own];
  }

  /** The code of a row's category, which is added if it is new. */
  learn(column: CategoryColumn, row: number): number {
    const code = this.find(column, row);
    return code < 0 ? this.add(column.categories[column.codes[row]]) : code;
  }

  /** Sorted, so that the order of the rows has no say, with the missing one last. */
  toFeature(): Feature {
    const categories = this.categories.filter((it) => it !== null)
      .sort() as Category[];
    // A feature has a coordinate even if no row has counted.
    if (this.#codes.has(null) || categories.length === 0) categories.push(null);
    const { name } = this;
    return { name, width: categories.length, isVector: false, categories };
  }
}

/** The layout of points: the numeric features, and then these. */
export function withCategories(
  { categorical: _, ...layout }: FeatureLayout,
  vocabularies: readonly Vocabulary[],
): FeatureLayout {
  const features = [
    ...numericOf(layout),
    ...vocabularies.map((it) => it.toFeature()),
  ];
  const dims = widthOf(features);
  const remedy = `choose fewer with ${option("categorical")}`;
  checkLimit("the number of features and categories", dims, MAX_DIMS, remedy);
  return { ...layout, features, dims };
}

/** The features' names and shapes, whatever their categories. */
export function shapesOf(features: readonly Feature[]): string[] {
  return features.map(({ name, width, isVector, categories }) =>
    categories ? `${name} (categorical)` : isVector ? `${name}[${width}]` : name
  );
}

/** Where each coordinate lies among like features with other categories, or −1. */
export function matchCoordinates(
  from: readonly Feature[],
  to: readonly Feature[],
): number[] {
  let end = 0;
  return from.flatMap(({ width, categories }, f) => {
    const start = end;
    end += to[f].width;
    const places = new Map(to[f].categories?.map((it, i) => [it, start + i]));
    return categories?.map((category) => places.get(category) ?? -1) ??
      Array.from({ length: width }, (_, i) => start + i);
  });
}
