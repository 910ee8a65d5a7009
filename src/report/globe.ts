// Places and their centers on an outline of the world. Import it on demand.

import { geoArea, geoDistance } from "../base/deps/d3_geo.ts";
import { Plot } from "../base/deps/plot.ts";
import { feature, mesh } from "../base/deps/topojson.ts";
import { ATLASES } from "../base/deps/world_atlas.ts";
import { pointAsCenter } from "../features/space.ts";
import { chart } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import { LEAST_ZOOM, TRIMMED_SHARE } from "./frame.ts";
import {
  type GlobeFrame,
  globeFrameOf,
  isOnMap,
  MAP_HEIGHT,
  SPHERE,
} from "./globe_frame.ts";
import { centerMarks, rowMarks } from "./marks.ts";
import { type Markup, markup, note, withCloseUp } from "./markup.ts";
import type { Scene } from "./scene.ts";
import { type Place, placeOnGlobe, type View } from "./view.ts";
import { showNumber } from "./wording.ts";

const SEA = "#eaf1f8", LAND = "#fbfaf6", COAST = "#a9b1bd";
/** The widest maps, in km, that get the finer outlines. */
const MOST_FINE_KM = 1_500, MOST_MEDIUM_KM = 8_000;
/** On a narrower map, the finest coast is visibly off. */
const LEAST_TRUE_KM = 100;
const LOCATOR_PIXELS = 110;
const NO_MARGINS = {
  marginTop: 0,
  marginRight: 0,
  marginBottom: 0,
  marginLeft: 0,
};

async function outline(kmAcross: number): Promise<Plot.Markish[]> {
  const { default: atlas } = await ATLASES[
    kmAcross < MOST_FINE_KM
      ? "fine"
      : kmAcross < MOST_MEDIUM_KM
      ? "medium"
      : "coarse"
  ]();
  const { land, countries } = atlas.objects;
  // An islet that is wound the wrong way would stand for the rest of the globe.
  const coordinates = feature(atlas, land).features[0].geometry.coordinates
    .filter((rings) =>
      geoArea({ type: "Polygon", coordinates: rings }) < 2 * Math.PI
    );
  const line = { stroke: COAST, strokeWidth: 0.6 };
  return [
    Plot.geo([SPHERE], { fill: SEA }),
    Plot.geo([{ type: "MultiPolygon", coordinates }], {
      ...line,
      fill: LAND,
      className: "land",
    }),
    Plot.geo([mesh(atlas, countries, (a, b) => a !== b)], {
      ...line,
      strokeOpacity: 0.6,
    }),
    Plot.graticule({ strokeOpacity: 0.06 }),
  ];
}

function showPlace([longitude, latitude]: Place): string {
  const degrees = (angle: number, sides: string) =>
    `${Math.abs(angle).toFixed(2)}° ${sides[angle < 0 ? 1 : 0]}`;
  return `${degrees(latitude, "NS")}, ${degrees(longitude, "EW")}`;
}

/** Says where on the globe a region is, as it may show no coast at all. */
async function locator(middle: Place, kmAcross: number): Promise<Markup> {
  const globe = chart("Where the map lies on the globe", {
    ...NO_MARGINS,
    width: LOCATOR_PIXELS,
    height: LOCATOR_PIXELS,
    projection: {
      type: "orthographic",
      rotate: [-middle[0], -middle[1]],
      inset: 1,
    },
    marks: [
      await outline(Infinity),
      Plot.dot([middle], { r: 4, stroke: "#e2504a", strokeWidth: 2 }),
    ],
  });
  const width = showNumber(Number(kmAcross.toPrecision(2)));
  return markup`<div class="locator">${globe}${
    note(
      `The map is about ${width} km across, around ${showPlace(middle)}.`,
      kmAcross < LEAST_TRUE_KM &&
        "At this scale, a coast is only a rough guide.",
    )
  }</div>`;
}

/** The median of each coordinate, which a few stray places do not move. */
function middleOf({ rows, model }: Scene): Place {
  const point = rows[0].map((_, i) =>
    Float64Array.from(rows, (row) => row[i]).sort()[rows.length >> 1]
  );
  return placeOnGlobe(pointAsCenter(point, model));
}

export async function globeCharts(
  scene: Scene,
  { rows, centers }: View,
  colorOf: ColorOf,
): Promise<Markup> {
  async function draw(
    frame: GlobeFrame,
    closeUp?: GlobeFrame,
  ): Promise<Markup> {
    const { projection, middle, kmAcross } = frame;
    const svg = chart("Sampled places and centers", {
      ...NO_MARGINS,
      height: MAP_HEIGHT,
      projection,
      marks: [
        await outline(kmAcross),
        rowMarks(scene, rows, colorOf, (row) => isOnMap(frame, row)),
        centerMarks(scene, {
          visible: scene.shown.filter((c) => isOnMap(frame, centers[c])),
          isLeftOut: closeUp && ((c) => isOnMap(closeUp, centers[c])),
          at: {
            x: (c: number) => centers[c][0],
            y: (c: number) => centers[c][1],
          },
          pixelsOf: (c) => projection(centers[c]),
        }),
      ],
    });
    return markup`${svg}${middle && await locator(middle, kmAcross)}`;
  }

  const middle = middleOf(scene);
  const whole = globeFrameOf(
    [...rows, ...scene.shown.map((c) => centers[c])],
    middle,
  );
  const bulk = rows.map((row) => ({ row, angle: geoDistance(row, middle) }))
    .sort((a, b) => a.angle - b.angle).map(({ row }) => row)
    .slice(0, Math.ceil((1 - 4 * TRIMMED_SHARE) * rows.length));
  const closeUp = globeFrameOf(bulk, middle);
  return whole.kmAcross < LEAST_ZOOM * closeUp.kmAcross
    ? await draw(whole)
    : withCloseUp(await draw(closeUp), await draw(whole, closeUp));
}
