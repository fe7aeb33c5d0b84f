import { isPointFree } from "../collision/space.ts";
import { cellsAt } from "../ground/locate.ts";
import { intersection } from "../math/bounds.ts";
import type { Random } from "../math/random.ts";
import type { Shape } from "../mesh/shape.ts";
import { findRoute } from "../search/path-search.ts";
import { type Place, placeOf } from "./atlas.ts";
import type { CoarseGraph } from "./coarse-graph.ts";
import type { Federation } from "./federation.ts";
import { unlessTileFault } from "./tile-fault.ts";
import type { Profile, World } from "./world.ts";
import { inWorld, type WorldPosition, worldPosition } from "./world-queries.ts";

const TILES_TRIED = 8;
const POINTS_TRIED = 64;

/** For each graph, a gate of its largest component in each tile that has one, as tile and gate. */
const mainlands = new WeakMap<CoarseGraph, [tile: number, gate: number][]>();

/** A free position in the part of the ground that has the most gates. It loads one tile, unless that is damaged. */
export function drawWorldPosition(federation: Federation, shape: Shape, random: Random): WorldPosition | null {
  return inWorld(federation, shape, (world, profile) => {
    const graph = federation.store.graph(shape);
    const mainland = mainlands.get(graph) ?? findMainland(graph);
    mainlands.set(graph, mainland);
    // Without a gate no part of the ground spans two tiles, and any will do.
    const isSplit = mainland.length === 0;
    const tiles = isSplit
      ? [...Array(federation.tileCount).keys()].filter((tile) => federation.store.hasGround(tile))
      : [];
    for (let tries = 0; tries < TILES_TRIED && mainland.length + tiles.length > 0; tries++) {
      const [tile, gate] = isSplit ? [tiles[random.below(tiles.length)]] : mainland[random.below(mainland.length)];
      const root = gate === undefined ? null : placeOf(tile, graph.positionOf(gate, tile));
      const place = unlessTileFault(() => drawIn(world, profile, tile, root, random));
      if (place !== null) return worldPosition(world, place);
    }
    return null;
  });
}

function drawIn(world: World, profile: Profile, tile: number, root: Place | null, random: Random): Place | null {
  const { ground, space, prepared, surroundings, handled } = world.area(tile, profile);
  const { minX, minY, maxX, maxY } = intersection(handled, ground.bounds);
  for (let tries = 0; tries < POINTS_TRIED && minX <= maxX && minY <= maxY; tries++) {
    const x = random.between(minX, maxX);
    const y = random.between(minY, maxY);
    const cells = cellsAt(ground, x, y);
    const place = cells.length === 0 ? null : { tile, x, y, cell: cells[random.below(cells.length)] };
    if (place === null || !isPointFree(space, place)) continue;
    if (root === null || findRoute(prepared, surroundings, root, place) !== null) return place;
  }
  return root;
}

function findMainland(graph: CoarseGraph): [tile: number, gate: number][] {
  const { components } = graph;
  const sizes = new Int32Array(components.length);
  for (const component of components) sizes[component]++;
  const largest = sizes.reduce((best, size, component) => (size > sizes[best] ? component : best), 0);
  const mainland: [tile: number, gate: number][] = [];
  for (let tile = 0; tile < graph.tiling.count; tile++) {
    const gate = graph.gatesOf(tile).find((one) => components[one] === largest);
    if (gate !== undefined) mainland.push([tile, gate]);
  }
  return mainland;
}
