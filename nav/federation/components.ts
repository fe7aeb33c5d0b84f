import { meter } from "../collision/work.ts";
import type { Place } from "./atlas.ts";
import type { CoarseGraph } from "./coarse-graph.ts";
import type { Profile, World } from "./world.ts";
import type { WorldLink } from "./world-links.ts";

/**
 * False if the bare map has no way from one place to the other, even by links. It looks at those two tiles alone, so an
 * order to another continent costs no search.
 */
export function mayConnect(
  world: World,
  profile: Profile,
  start: Place,
  goal: Place,
  links: readonly WorldLink[],
): boolean {
  const { graph } = profile;
  if (graph === null || graph.faults.size > 0) return true;
  const leaving = new Map<number, WorldLink[]>();
  for (const link of links) {
    for (const component of componentsIn(graph, link.entry.tile)) {
      if (!leaving.get(component)?.push(link)) leaving.set(component, [link]);
    }
  }
  const reached = new Set(componentsAt(world, profile, graph, start));
  for (const component of reached) {
    for (const link of leaving.get(component) ?? []) {
      for (const next of componentsIn(graph, link.exit.tile)) reached.add(next);
    }
  }
  return componentsAt(world, profile, graph, goal).some((component) => reached.has(component));
}

/** The components of a tile's gates, after one that stands for all its ground that has no gate. */
function componentsIn(graph: CoarseGraph, tile: number): number[] {
  const gates = graph.gatesOf(tile);
  meter.work += gates.length;
  return [-1 - tile, ...new Set(gates.map((gate) => graph.components[gate]))];
}

/** Those that a place may be in. */
function componentsAt(world: World, profile: Profile, graph: CoarseGraph, place: Place): number[] {
  const components = componentsIn(graph, place.tile);
  if (components.length <= 2) return components;
  const region = world.area(place.tile, profile).prepared.regionAt(place);
  if (region === null) return components;
  // A region takes no notice of the tile's bounds, so it may hold gates that the place cannot reach.
  const found = new Set<number>();
  for (const gate of graph.gatesOf(place.tile)) {
    const component = graph.components[gate];
    if (!found.has(component) && region.contains(graph.positionOf(gate, place.tile))) found.add(component);
  }
  return found.size > 0 ? [...found] : [components[0]];
}
