// Points as the command line writes them, and places in a world. A lone mesh is a world of one tile.
import type { OpenedMap } from "../formats/load-map.ts";
import { isPointFree } from "../nav/collision/space.ts";
import { type Place, type Profile, World } from "../nav/federation/world.ts";
import type { Bounds } from "../nav/math/units.ts";
import { Mesh } from "../nav/mesh/mesh.ts";
import { contentsOf } from "../nav/mesh/stored-mesh.ts";
import type { Point } from "./arguments.ts";

export function formatPoint({ x, y, z }: Point): string {
  return z === undefined ? `${x},${y}` : `${x},${y},${z}`;
}

/** A command asks little of a map, so it builds no index: that would take far longer than the search. */
export function worldOf(map: OpenedMap["map"]): World {
  return new World(map instanceof Mesh ? Mesh.fromContents({ ...contentsOf(map.core, []), index: "none" }) : map);
}

export function boundsOfWorld(world: World): Bounds {
  return (world.isLone ? world.core(0)?.ground.bounds : undefined) ?? world.tiling.bounds;
}

export function fitsAt(world: World, profile: Profile, place: Place): boolean {
  return isPointFree(world.area(place.tile, profile).space, place);
}
