// Hub labels answer shortest-path queries on the corner graph with no search. Each corner lists a few hubs and its
// distance to each, such that any two corners share a hub on the shortest path between them.
//
// A corner's entries are filed by the edge on which the way to the hub sets out. A query therefore reads only the
// entries that continue its own line tautly, which is a small share of them.
import { meter } from "../collision/work.ts";
import type { CornerGraph } from "./corner-graph.ts";
import { rankHubs } from "./hub-order.ts";
import { LabelDraft } from "./label-draft.ts";

export interface HubLabels {
  /** Hubs are named by rank, which keeps the busy ones together in memory. This is the rank of each corner. */
  readonly ranks: Int32Array;
  /** Edge e of the graph owns the entries from firstEntry[e] up to firstEntry[e + 1]. */
  readonly firstEntry: Int32Array;
  readonly hubs: Int32Array;
  /** In fine units. */
  readonly distances: Float64Array;
  /** Two numbers an entry: the next corner on the way, and that corner's entry for the hub or AT_HUB. */
  readonly steps: Int32Array;
}

export const AT_HUB = -1;

/** Labels are given up beyond any of these. An entry takes 20 bytes. */
const MAX_CORNERS = 60_000;
const MAX_ENTRIES = 3_000_000;
const MAX_WORK = 30_000_000;

/**
 * In an even field of pillars or noise no corner matters more than another, and labels grow huge. It shows early: nearly
 * every corner needs nearly all of the first hubs. Only a very small map is worth going on with then.
 */
const TRIAL_HUBS = 32;
const MAX_TRIAL_LABEL = 24;
const MAX_TRIAL_WORK = 100_000;

export function buildHubLabels(graph: CornerGraph): HubLabels | null {
  const cornerCount = graph.firstEdge.length >> 1;
  if (cornerCount > MAX_CORNERS) return null;
  const draft = new LabelDraft(graph);
  const before = meter.work;
  const isAffordable = (): boolean => {
    const failsTrial = draft.hubCount === TRIAL_HUBS && draft.entryCount > MAX_TRIAL_LABEL * cornerCount;
    return draft.entryCount <= MAX_ENTRIES && meter.work - before <= (failsTrial ? MAX_TRIAL_WORK : MAX_WORK);
  };
  if (!rankHubs(draft, isAffordable)) return null;

  const { entryCount, entryEdges, entryParents, entryDistances } = draft;
  const reverses = findReverses(graph);
  const firstEntry = new Int32Array(graph.targets.length + 1);
  for (let entry = 0; entry < entryCount; entry++) firstEntry[reverses[entryEdges[entry]] + 1]++;
  for (let edge = 0; edge < graph.targets.length; edge++) firstEntry[edge + 1] += firstEntry[edge];

  const hubs = new Int32Array(entryCount);
  const distances = new Float64Array(entryCount);
  const steps = new Int32Array(2 * entryCount);
  const nextPlace = firstEntry.slice();
  const places = new Int32Array(entryCount);
  for (let rank = 0; rank < draft.hubCount; rank++) {
    for (let entry = draft.firstEntry[rank]; entry < draft.firstEntry[rank + 1]; entry++) {
      const edge = reverses[entryEdges[entry]];
      const place = nextPlace[edge]++;
      places[entry] = place;
      hubs[place] = rank;
      distances[place] = entryDistances[entry];
      steps[2 * place] = graph.targets[edge] >> 1;
      steps[2 * place + 1] = entryParents[entry] === AT_HUB ? AT_HUB : places[entryParents[entry]];
    }
  }
  return { ranks: draft.ranks, firstEntry, hubs, distances, steps };
}

/** For each edge, the one that walks the same line backwards. */
function findReverses({ firstEdge, targets }: CornerGraph): Int32Array {
  const reverses = new Int32Array(targets.length);
  for (let slot = 0; slot + 1 < firstEdge.length; slot++) {
    for (let edge = firstEdge[slot]; edge < firstEdge[slot + 1]; edge++) {
      let back = firstEdge[targets[edge] ^ 1];
      while (targets[back] !== (slot ^ 1)) back++;
      reverses[edge] = back;
    }
  }
  return reverses;
}
