// navcat over a grid, through its own stages and with the settings that Recast gets for the exact outline.
import * as navcat from "navcat";
import type { Grid, Query } from "../grids.ts";
import type { Pathfinder } from "../pathfinder.ts";
import { layoutFor } from "./layout.ts";
import { EXACT_OUTLINE } from "./recast.ts";

function buildPolygons(grid: Grid): navcat.PolyMesh {
  const { width, height, blocked } = grid;
  const context = navcat.BuildContext.create();
  const field = navcat.createHeightfield(width, height, [0, -0.25, 0, width, 1, height], 1, 0.25);
  for (let i = 0; i < blocked.length; i++) {
    if (!blocked[i]) navcat.addHeightfieldSpan(field, i % width, Math.floor(i / width), 0, 1, navcat.WALKABLE_AREA, 1);
  }
  const compact = navcat.buildCompactHeightfield(context, 2, 1, field);
  if (layoutFor(grid).monotone) {
    navcat.buildRegionsMonotone(context, compact, 0, 0, 20);
  } else {
    navcat.buildDistanceField(compact);
    navcat.buildRegions(context, compact, 0, 0, 400);
  }
  const contours = navcat.buildContours(
    context,
    compact,
    EXACT_OUTLINE,
    0,
    navcat.ContourBuildFlags.CONTOUR_TESS_WALL_EDGES,
  );
  const polygons = navcat.buildPolyMesh(context, contours, 6);
  polygons.flags.fill(1);
  return polygons;
}

export class Navcat implements Pathfinder<navcat.StraightPathPoint[]> {
  readonly #navMesh = navcat.createNavMesh();

  constructor(grid: Grid) {
    const polygons = buildPolygons(grid);
    const { vertices, polys } = navcat.polyMeshToTilePolys(polygons);
    const tile = navcat.buildTile({
      ...{ bounds: polygons.bounds, vertices, polys, ...navcat.polysToTileDetailMesh(polys) },
      ...{ tileX: 0, tileY: 0, tileLayer: 0, cellSize: 1, cellHeight: 0.25 },
      ...{ walkableHeight: 0.5, walkableRadius: 0, walkableClimb: 0.25 },
    });
    this.#navMesh.tileWidth = grid.width;
    this.#navMesh.tileHeight = grid.height;
    navcat.addTile(this.#navMesh, tile);
  }

  find({ from, to }: Query): navcat.StraightPathPoint[] | null {
    const { flags, path } = navcat.findPath(
      this.#navMesh,
      [from.x, from.z, from.y],
      [to.x, to.z, to.y],
      [1, 1, 1],
      navcat.DEFAULT_QUERY_FILTER,
    );
    return flags & navcat.FindPathResultFlags.COMPLETE_PATH ? path : null;
  }

  spotsOf(path: navcat.StraightPathPoint[]): { x: number; y: number }[] {
    return path.map(({ position }) => ({ x: position[0], y: position[2] }));
  }
}
