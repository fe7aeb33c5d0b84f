// Recast (WebAssembly), driven stage by stage. The detail mesh is skipped unless asked for: it only refines heights.
import * as rc from "recast-navigation";
import type { Grid } from "../grids.ts";
import { layoutFor } from "./layout.ts";

await rc.init();

/** Recast's simplification errors, in voxels. */
export const EXACT_OUTLINE = 0.1;
export const DEFAULT_SIMPLIFICATION = 1.3;

/** Triangles as Recast takes them: Y up, floats. */
export interface Soup {
  readonly positions: Float32Array;
  readonly indices: Int32Array;
}

/** The options of `bakeGround`, in the same units, and what only Recast has. */
export interface LevelSettings {
  readonly agentHeight: number;
  readonly stepHeight: number;
  readonly maxSlope: number;
  readonly voxelSize: number;
  /** Default: two thirds of `voxelSize`, as in Recast's demo. */
  readonly voxelHeight?: number;
  /** Default: 0, since navstep's ground is not eroded. */
  readonly agentRadius?: number;
  /** Default: true, as in Recast's own pipeline. It takes a voxel off every edge above a drop. */
  readonly filterLedges?: boolean;
  readonly detailMesh?: boolean;
}

type Vector = [number, number, number];

interface Job {
  readonly soup: Soup;
  readonly min: Vector;
  readonly max: Vector;
  readonly voxelSize: number;
  readonly voxelHeight: number;
  readonly simplification: number;
  /** Sizes in voxels. Without these, the soup is taken for flat open ground. */
  readonly level?: { height: number; climb: number; radius: number; degrees: number; ledges: boolean; detail: boolean };
  readonly monotone?: boolean;
  readonly tile?: { x: number; y: number; border: number };
}

function voxelise(context: rc.RecastBuildContext, job: Job): rc.RecastCompactHeightfield {
  const { soup, min, max, level } = job;
  const { height = 2, climb = 1, degrees = 45 } = level ?? {};
  const size = rc.calcGridSize(min, max, job.voxelSize);
  const field = rc.allocHeightfield();
  rc.createHeightfield(context, field, size.width, size.height, min, max, job.voxelSize, job.voxelHeight);

  const [vertices, triangles, areas] = [new rc.VerticesArray(), new rc.TrianglesArray(), new rc.TriangleAreasArray()];
  const [vertexCount, triangleCount] = [soup.positions.length / 3, soup.indices.length / 3];
  vertices.copy(soup.positions);
  triangles.copy(soup.indices);
  areas.copy(new Uint8Array(triangleCount));
  rc.markWalkableTriangles(context, degrees, vertices, vertexCount, triangles, triangleCount, areas);
  rc.rasterizeTriangles(context, vertices, vertexCount, triangles, areas, triangleCount, field, climb);
  for (const array of [vertices, triangles, areas]) array.destroy();

  if (level) {
    rc.filterLowHangingWalkableObstacles(context, climb, field);
    if (level.ledges) rc.filterLedgeSpans(context, height, climb, field);
    rc.filterWalkableLowHeightSpans(context, height, field);
  }
  const compact = rc.allocCompactHeightfield();
  rc.buildCompactHeightfield(context, height, climb, field, compact);
  rc.freeHeightfield(field);
  if (level?.radius) rc.erodeWalkableArea(context, level.radius, compact);
  return compact;
}

/** Detour's data for one tile, or null if the tile has no ground. */
function buildTile(job: Job): rc.UnsignedCharArray | null {
  const context = new rc.RecastBuildContext();
  const compact = voxelise(context, job);
  const [contours, polygons, detail] = [rc.allocContourSet(), rc.allocPolyMesh(), rc.allocPolyMeshDetail()];
  const parameters = new rc.NavMeshCreateParams();
  const border = job.tile?.border ?? 0;
  try {
    const partitioned = job.monotone
      ? rc.buildRegionsMonotone(context, compact, border, 0, 20)
      : rc.buildDistanceField(context, compact) && rc.buildRegions(context, compact, border, job.level ? 64 : 0, 400);
    const built =
      partitioned &&
      rc.buildContours(context, compact, job.simplification, 0, contours) &&
      rc.buildPolyMesh(context, contours, 6, polygons);
    if (!built) throw new Error(`Recast failed: ${context.logs.at(-1)?.msg}`);
    if (polygons.npolys() === 0) return null;
    for (let i = 0; i < polygons.npolys(); i++) polygons.setFlags(i, 1);
    parameters.setPolyMeshCreateParams(polygons);
    if (job.level?.detail) {
      rc.buildPolyMeshDetail(context, polygons, compact, 6 * job.voxelSize, job.voxelHeight, detail);
      parameters.setPolyMeshDetailCreateParams(detail);
    }
    parameters.setWalkableHeight((job.level?.height ?? 2) * job.voxelHeight);
    parameters.setWalkableClimb((job.level?.climb ?? 1) * job.voxelHeight);
    parameters.setCellSize(job.voxelSize);
    parameters.setCellHeight(job.voxelHeight);
    parameters.setBuildBvTree(true);
    parameters.setTileX(job.tile?.x ?? 0);
    parameters.setTileY(job.tile?.y ?? 0);
    const { success, navMeshData } = rc.createNavMeshData(parameters);
    if (!success) throw new Error("Detour refused Recast's polygons.");
    return navMeshData;
  } finally {
    parameters.destroy();
    rc.freePolyMeshDetail(detail);
    rc.freePolyMesh(polygons);
    rc.freeContourSet(contours);
    rc.freeCompactHeightfield(compact);
    context.destroy();
  }
}

function soloMesh(job: Job): rc.NavMesh {
  const data = buildTile(job);
  const navMesh = new rc.NavMesh();
  if (!data || !navMesh.initSolo(data)) throw new Error("Recast found no ground.");
  return navMesh;
}

/** A thin quad along each run of free cells in a window, so that one voxel a cell marks just those cells. */
export function gridSoup({ width, height, blocked }: Grid, left = 0, top = 0, side = Infinity): Soup {
  const positions: number[] = [];
  const indices: number[] = [];
  const right = Math.min(width, left + side);
  for (let y = Math.max(0, top); y < Math.min(height, top + side); y++) {
    for (let x = Math.max(0, left); x < right; x++) {
      if (blocked[y * width + x]) continue;
      const [first, corner] = [x, positions.length / 3];
      while (x < right && !blocked[y * width + x]) x++;
      positions.push(first + 0.1, 0, y + 0.1, first + 0.1, 0, y + 0.9, x - 0.1, 0, y + 0.9, x - 0.1, 0, y + 0.1);
      indices.push(corner, corner + 1, corner + 2, corner, corner + 2, corner + 3);
    }
  }
  return { positions: Float32Array.from(positions), indices: Int32Array.from(indices) };
}

const TILE_SIDE = 16;
const TILE_BORDER = 3;

/** One voxel a cell, with no erosion and no ledge filter. Detour's x and z are the grid's x and y. */
export function recastGrid(grid: Grid, simplification = EXACT_OUTLINE): rc.NavMesh {
  const { monotone, tiled } = layoutFor(grid);
  const common = { voxelSize: 1, voxelHeight: 0.25, simplification, monotone };
  if (!tiled) {
    return soloMesh({ ...common, soup: gridSoup(grid), min: [0, -0.25, 0], max: [grid.width, 1, grid.height] });
  }
  const [columns, rows] = [grid.width, grid.height].map((cells) => Math.ceil(cells / TILE_SIDE));
  const navMesh = new rc.NavMesh();
  const layout = { tileWidth: TILE_SIDE, tileHeight: TILE_SIDE, maxTiles: columns * rows, maxPolys: 1 << 10 };
  if (!navMesh.initTiled(rc.NavMeshParams.create({ orig: { x: 0, y: 0, z: 0 }, ...layout }))) {
    throw new Error(`${grid.name} has too many tiles for Detour.`);
  }
  for (let index = 0; index < columns * rows; index++) {
    const tile = { x: index % columns, y: Math.floor(index / columns), border: TILE_BORDER };
    const [left, top, side] = [
      tile.x * TILE_SIDE - TILE_BORDER,
      tile.y * TILE_SIDE - TILE_BORDER,
      TILE_SIDE + 2 * TILE_BORDER,
    ];
    const soup = gridSoup(grid, left, top, side);
    const data = buildTile({ ...common, soup, tile, min: [left, -0.25, top], max: [left + side, 1, top + side] });
    if (data) navMesh.addTile(data, rc.Detour.DT_TILE_FREE_DATA, 0);
  }
  return navMesh;
}

/**
 * Bakes the input of `bakeGround`: z up, upward faces anticlockwise from above.
 * The result is in the same units divided by `scale`, with y and z swapped.
 */
export function recastLevel(
  { vertices, indices }: { vertices: ArrayLike<number>; indices: ArrayLike<number> },
  settings: LevelSettings,
  scale = 1,
): rc.NavMesh {
  const positions = new Float32Array(vertices.length);
  const min: Vector = [Infinity, Infinity, Infinity];
  const max: Vector = [-Infinity, -Infinity, -Infinity];
  const swapped = (i: number) => i - (i % 3) + ((3 - (i % 3)) % 3);
  for (let i = 0; i < positions.length; i++) {
    positions[i] = vertices[swapped(i)] / scale;
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  const voxelHeight = settings.voxelHeight ?? (settings.voxelSize * 2) / 3;
  return soloMesh({
    // Swapping two axes mirrors the faces, so their winding is swapped too.
    soup: { positions, indices: new Int32Array(indices.length).map((_, i) => indices[swapped(i)]) },
    min,
    max,
    voxelSize: settings.voxelSize / scale,
    voxelHeight: voxelHeight / scale,
    simplification: DEFAULT_SIMPLIFICATION,
    level: {
      height: Math.ceil(settings.agentHeight / voxelHeight),
      climb: Math.floor(settings.stepHeight / voxelHeight),
      radius: Math.ceil((settings.agentRadius ?? 0) / settings.voxelSize),
      degrees: (Math.atan(settings.maxSlope / 100) * 180) / Math.PI,
      ledges: settings.filterLedges ?? true,
      detail: settings.detailMesh ?? false,
    },
  });
}

export function countPolygons(navMesh: rc.NavMesh): number {
  const tiles = Array.from({ length: navMesh.getMaxTiles() }, (_, i) => navMesh.getTile(i).header());
  return tiles.reduce((sum, header) => sum + (header?.polyCount() ?? 0), 0);
}

/** The bytes of Detour's tiles. */
export function countBytes(navMesh: rc.NavMesh): number {
  return rc.exportNavMesh(navMesh).length;
}
