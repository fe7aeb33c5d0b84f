import type { Place } from "./atlas.ts";
import { COARSE, type CoarseGraph } from "./coarse-graph.ts";
import { between, type Jump } from "./link-estimate.ts";
import type { WorldLink } from "./world-links.ts";

/** Links as seen in one direction of search. */
export interface LinkView {
  /** By the tile of the end that the search meets first. */
  readonly byTile: ReadonlyMap<number, readonly WorldLink[]>;
  /** Those that cost less than the straight line between their ends, the greatest saving first. */
  readonly shortcuts: readonly Jump[];
}

/** What searches need of a list of links. It is worked out once, so that a search pays only for the links it meets. */
export interface FiledLinks {
  readonly forward: LinkView;
  readonly backward: LinkView;
  /** For each component, as `componentsIn` numbers them, those that a link may lead to. */
  readonly leadsTo: ReadonlyMap<number, ReadonlySet<number>>;
}

const filed = new WeakMap<readonly WorldLink[], Map<CoarseGraph, FiledLinks>>();

/** The components of a tile's gates, after one that stands for all its ground that has no gate. */
export function componentsIn(graph: CoarseGraph, tile: number): number[] {
  return [-1 - tile, ...new Set(graph.gatesOf(tile).map((gate) => graph.components[gate]))];
}

export function fileLinks(graph: CoarseGraph, links: readonly WorldLink[]): FiledLinks {
  const byGraph = filed.get(links) ?? new Map<CoarseGraph, FiledLinks>();
  filed.set(links, byGraph);
  const found = byGraph.get(graph) ?? {
    forward: viewOf(graph, links, "entry", "exit"),
    backward: viewOf(graph, links, "exit", "entry"),
    leadsTo: joinComponents(graph, links),
  };
  byGraph.set(graph, found);
  return found;
}

type End = "entry" | "exit";

function viewOf({ tiling }: CoarseGraph, links: readonly WorldLink[], near: End, far: End): LinkView {
  const byTile = new Map<number, WorldLink[]>();
  for (const link of links) if (!byTile.get(link[near].tile)?.push(link)) byTile.set(link[near].tile, [link]);
  const inWorld = ({ tile, x, y }: Place): Jump["from"] => ({
    x: x + tiling.originX(tile),
    y: y + tiling.originY(tile),
  });
  const jumps = links.map((link) => ({
    from: inWorld(link[near]),
    to: inWorld(link[far]),
    cost: link.penalty * COARSE,
  }));
  const savingOf = ({ from, to, cost }: Omit<Jump, "saving">): number => between(from, to) - cost;
  const shortcuts = jumps.map((jump) => ({ ...jump, saving: savingOf(jump) })).filter(({ saving }) => saving > 0);
  return { byTile, shortcuts: shortcuts.sort((a, b) => b.saving - a.saving) };
}

function joinComponents(graph: CoarseGraph, links: readonly WorldLink[]): Map<number, Set<number>> {
  const leadsTo = new Map<number, Set<number>>();
  for (const { entry, exit } of links) {
    for (const from of componentsIn(graph, entry.tile)) {
      const next = leadsTo.get(from) ?? new Set();
      leadsTo.set(from, next);
      for (const to of componentsIn(graph, exit.tile)) next.add(to);
    }
  }
  return leadsTo;
}
