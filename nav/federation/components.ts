import { meter } from "../collision/work.ts";
import type { Place } from "./atlas.ts";
import type { CoarseGraph } from "./coarse-graph.ts";
import { componentsIn, type FiledLinks } from "./filed-links.ts";
import type { Profile, World } from "./world.ts";

/**
 * False if the bare map has no way from one place to the other, even by links. It looks at those two tiles alone, so an
 * order to another continent costs no search.
 */
export function mayConnect(world: World, profile: Profile, start: Place, goal: Place, links: FiledLinks): boolean {
  const { graph } = profile;
  if (graph === null || graph.faults.size > 0) return true;
  const reached = new Set(componentsAt(world, profile, graph, start));
  const wanted = componentsAt(world, profile, graph, goal);
  for (const component of reached) {
    if (wanted.some((one) => reached.has(one))) return true;
    const onwards = links.leadsTo.get(component) ?? new Set();
    for (const next of onwards) reached.add(next);
    meter.work += 1 + onwards.size;
  }
  return false;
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
