// The demo town, in centimetres: its ground, its looks, and what its life needs to know.
import earcut from "earcut";
import { buildMeshFromTriangles } from "../../nav/build/builders.ts";
import type { Mesh } from "../../nav/mesh/mesh.ts";
import type { WorldPoint } from "../../nav/sim/commands.ts";
import type { Prop, Scenery } from "../../protocol/scenery.ts";
import { landmarks, STREETS } from "./landmarks.ts";
import { flat, legsOf, type Point } from "./outlines.ts";
import { fillPlots } from "./plots.ts";
import { BANK, quayPlaces, riverGround, riverLine, riverProps, SURFACE, TOWN } from "./river.ts";

export interface Town {
  readonly mesh: Mesh;
  readonly scenery: Scenery;
  /** Outlines, in pairs: the two doors of each garden. */
  readonly doors: readonly number[][];
  /** Where people go, and where carts do. */
  readonly places: readonly WorldPoint[];
  readonly stops: readonly WorldPoint[];
}

const SURFACE_COLOURS = { lawn: "#b5d38b", quay: "#cfc6b4", stairs: "#e2d9c6", bridge: "#efe4cb", planks: "#b98a57" };

function bank(side: number): number[] {
  const edge = side < 0 ? 0 : TOWN.width;
  return flat([...riverLine(side * BANK), [edge, TOWN.height], [edge, 0]]);
}

function buildGround(solids: readonly Prop[]): Mesh {
  const vertices: number[] = [];
  const surfaces: number[] = [];
  const addTriangle = (corners: readonly (readonly number[])[], surface: number) => {
    vertices.push(...corners.flat());
    surfaces.push(surface);
  };
  for (const { corners, surface } of riverGround()) {
    addTriangle(corners.slice(0, 3), surface);
    addTriangle([corners[0], corners[2], corners[3]], surface);
  }
  for (const side of [-1, 1]) {
    const holes = solids.map(({ points }) => points).filter(([x]) => Math.sign(x - TOWN.width / 2) === side);
    const points = bank(side);
    const holeStarts = holes.map((hole) => (points.push(...hole) - hole.length) / 2);
    const corners = Array.from(earcut(points, holeStarts), (index) => [points[2 * index], points[2 * index + 1], 0]);
    for (let i = 0; i < corners.length; i += 3) addTriangle(corners.slice(i, i + 3), SURFACE.lawn);
  }
  const indices = Array.from({ length: vertices.length / 3 }, (_, i) => i);
  // With no steps, the stairs are entered at their ends alone.
  return buildMeshFromTriangles({ vertices, indices, surfaces }, { stepHeight: 0 });
}

function atStreetLevel(point: Point): WorldPoint {
  const [x, y] = flat([point]);
  return { x, y, z: 0 };
}

export function buildTown(): Town {
  const fixed = landmarks();
  const river = flat([...riverLine(-BANK), ...riverLine(BANK).reverse()]);
  const plots = fillPlots([river, ...fixed.map(({ plot }) => plot)]);
  const built = [...fixed.flatMap(({ props }) => props), ...plots.props];
  const props: Prop[] = [
    ...riverProps(),
    ...[-1, 1].map((side): Prop => ({ kind: "lawn", points: bank(side) })),
    ...STREETS.map(({ line, width }): Prop => ({ kind: "street", points: flat(line), width })),
    ...built,
  ];
  const wideLegs = STREETS.filter(({ width }) => width >= 240).flatMap(({ line }) => legsOf(line));
  return {
    mesh: buildGround(built.filter(({ kind }) => kind !== "plaza")),
    scenery: { title: "Demo town", surfaces: Object.values(SURFACE_COLOURS), props },
    doors: fixed.flatMap(({ doors }) => doors),
    places: [...[...plots.doorsteps, ...fixed.flatMap(({ places }) => places)].map(atStreetLevel), ...quayPlaces()],
    stops: wideLegs.filter(({ length }) => length > 800).map(({ at, length }) => atStreetLevel(at(length / 2))),
  };
}
