// One mesh (a whole map, or a tile of one) made ready to draw, in its own coordinates.
import { findFloors } from "../../nav/build/survey.ts";
import { wallLoops } from "../../nav/ground/borders.ts";
import { BoxTree } from "../../nav/ground/box-tree.ts";
import { faceBoxes, faceContains } from "../../nav/ground/faces.ts";
import { type Faces, type Ground, WALL } from "../../nav/ground/ground.ts";
import { heightOnFace } from "../../nav/ground/height.ts";
import type { Point } from "../../nav/math/point.ts";
import { countUp } from "../../nav/math/sorted-order.ts";
import { nextSide, triangleOf } from "../../nav/math/triangulation.ts";
import type { Bounds } from "../../nav/math/units.ts";
import type { Mesh } from "../../nav/mesh/mesh.ts";
import { outlineOf } from "./pen.ts";

export interface Floor {
  readonly area: Path2D;
  /** The area again, split by colour. */
  readonly colours: Map<string, Path2D>;
  readonly walls: Path2D;
  /** The edges between cells. */
  readonly cells: Path2D;
}

export interface Footing {
  readonly floor: number;
  readonly z: number;
}

export type Palette = (faces: Faces, face: number) => string;

/** The outlines of the runs of faces that have one label. They fill far faster than the faces would, and with no seams. */
function outlines(
  { corners, twins }: Faces,
  labelOf: (face: number) => unknown,
  pathOf: (face: number) => Path2D,
): void {
  const parted = twins.map((twin, side) =>
    twin !== WALL && labelOf(triangleOf(twin)) === labelOf(triangleOf(side)) ? twin : WALL,
  );
  for (const sides of wallLoops({ twins: parted })) {
    const path = pathOf(triangleOf(sides[0]));
    const last = 3 * sides[sides.length - 1];
    path.moveTo(corners[last], corners[last + 1]);
    for (const side of sides) path.lineTo(corners[3 * side], corners[3 * side + 1]);
  }
}

export class Patch {
  readonly origin: Point;
  /** The part of the world that this patch draws; null for all of it. */
  readonly region: Bounds | null;
  /** The lowest first. */
  readonly floors: readonly Floor[];
  /** Obstacles that were burnt into the mesh. */
  readonly burnt = new Path2D();
  readonly #faces: Faces;
  readonly #floorOfFace: Int32Array;
  readonly #tree: BoxTree;

  constructor(mesh: Mesh, palette: Palette, origin: Point = { x: 0, y: 0 }, region: Bounds | null = null) {
    const { ground, burnt } = mesh.core;
    const { faces } = ground;
    // A tile does not know what its neighbours join, so there each face takes the lowest floor that it can by itself.
    const { count, floorOfFace } = findFloors(region ? { ...faces, twins: faces.twins.map(() => WALL) } : faces);
    this.origin = origin;
    this.region = region;
    this.#faces = faces;
    this.#floorOfFace = floorOfFace;
    this.#tree = new BoxTree(faceBoxes(faces, countUp(floorOfFace.length)));
    this.floors = Array.from({ length: count }, () => ({
      area: new Path2D(),
      colours: new Map(),
      walls: new Path2D(),
      cells: new Path2D(),
    }));
    this.#traceAreas(palette);
    this.#traceWalls();
    this.#traceCells(ground);
    for (const { points } of burnt.flatMap(({ parts }) => parts)) this.burnt.addPath(outlineOf(points));
  }

  /** The ground at a world point, the highest first. */
  footingsAt(point: Point): Footing[] {
    const [x, y] = [Math.round(point.x - this.origin.x), Math.round(point.y - this.origin.y)];
    const found: Footing[] = [];
    this.#tree.find(x, y, x, y, this.#faces, (faces, face) => {
      if (faceContains(faces, face, x, y))
        found.push({ floor: this.#floorOfFace[face], z: heightOnFace(faces, face, x, y) });
      return false;
    });
    return found.sort((a, b) => b.z - a.z);
  }

  #floorOf(face: number): Floor {
    return this.floors[this.#floorOfFace[face]];
  }

  #traceAreas(palette: Palette): void {
    const colours = Array.from(this.#floorOfFace, (_, face) => palette(this.#faces, face));
    outlines(
      this.#faces,
      (face) => this.#floorOfFace[face],
      (face) => this.#floorOf(face).area,
    );
    outlines(
      this.#faces,
      (face) => `${this.#floorOfFace[face]} ${colours[face]}`,
      (face) => {
        const paths = this.#floorOf(face).colours;
        const path = paths.get(colours[face]) ?? new Path2D();
        paths.set(colours[face], path);
        return path;
      },
    );
  }

  #traceWalls(): void {
    const { corners } = this.#faces;
    for (const sides of wallLoops(this.#faces)) {
      let last: Path2D | undefined;
      for (const side of sides) {
        const { walls } = this.#floorOf(triangleOf(side));
        if (walls !== last) walls.moveTo(corners[3 * side], corners[3 * side + 1]);
        walls.lineTo(corners[3 * nextSide(side)], corners[3 * nextSide(side) + 1]);
        last = walls;
      }
    }
  }

  #traceCells({ edgeTwin, edgeX, edgeY, edgeCell, cellFace }: Ground): void {
    for (const [edge, twin] of edgeTwin.entries()) {
      if (twin < edge) continue;
      const { cells } = this.#floorOf(cellFace[edgeCell[edge]]);
      cells.moveTo(edgeX[edge], edgeY[edge]);
      cells.lineTo(edgeX[twin], edgeY[twin]);
    }
  }
}
