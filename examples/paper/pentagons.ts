import highs from "npm:highs@1.15.4";
import {
  membersOf,
  optimalCosts,
  type Point,
  squaredDistance,
} from "./exhaustive.ts";

const K = 5;

/** The package's types describe its CommonJS default export one level too deep. */
const loadHighs = highs as unknown as () => Promise<{
  solve(problem: string): { Status: string; ObjectiveValue: number };
}>;

/** Two regular pentagons of side 1, far apart. */
function twoPentagons(): Point[] {
  const radius = 1 / (2 * Math.sin(Math.PI / 5));
  return Array.from({ length: 10 }, (_, j) => [
    radius * Math.cos(2 * Math.PI * j / 5) + (j < 5 ? 0 : 20),
    radius * Math.sin(2 * Math.PI * j / 5),
  ]);
}

/** The centroid of every non-empty subset, so every center that can be optimal. */
function allCentroids(points: readonly Point[]): Point[] {
  return Array.from({ length: 2 ** points.length - 1 }, (_, mask) => {
    const members = membersOf(points, mask + 1);
    return points[0].map((_, i) =>
      members.reduce((sum, point) => sum + point[i], 0) / members.length
    );
  });
}

/** The standard relaxation, in the LP file format: y opens, and x assigns. */
function relaxation(
  points: readonly Point[],
  centers: readonly Point[],
): string {
  const pairs = <T>(write: (j: number, i: number) => T) =>
    points.map((_, j) => centers.map((_, i) => write(j, i)));
  const cost = (j: number, i: number) => squaredDistance(points[j], centers[i]);
  return [
    "Minimize",
    pairs((j, i) => `${cost(j, i)} x${j}_${i}`).flat().join("\n + "),
    "Subject To",
    ...pairs((j, i) => `x${j}_${i}`).map((row) => `${row.join("\n + ")} >= 1`),
    ...pairs((j, i) => `x${j}_${i} - y${i} <= 0`).flat(),
    `${centers.map((_, i) => `y${i}`).join("\n + ")} <= ${K}`,
    "End",
  ].join("\n");
}

/** The LP's value by HiGHS, and the best five clusters by exhaustive search. */
export async function pentagonGap(): Promise<
  { candidates: number; relaxed: number; optimum: number }
> {
  const points = twoPentagons(), centers = allCentroids(points);
  const solution = (await loadHighs()).solve(relaxation(points, centers));
  if (solution.Status !== "Optimal") {
    throw new Error(`Cannot solve the LP as HiGHS reports ${solution.Status}`);
  }
  return {
    candidates: centers.length,
    relaxed: solution.ObjectiveValue,
    optimum: optimalCosts(points)[K - 1],
  };
}
