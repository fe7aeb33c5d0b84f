// The hub label of any point: the labels of the corners that it might see, merged. Two of them give the distance between
// their points among the walls, or a little less, since those lines are not tested. That is a far sharper estimate than
// the landmarks', and a dearer one, so a search asks for it only when a node is about to be settled.
import { meter, unmetered } from "../collision/work.ts";
import type { Position } from "../ground/ground.ts";
import { fineLength, floorDiv } from "../math/integer.ts";
import type { CornerField } from "./corner-field.ts";
import { type CornerGraph, findTautEnd } from "./corner-graph.ts";
import { positionOfCorner, STRIDE, X, Y } from "./corners.ts";
import type { Guest } from "./guests.ts";
import type { HubLabels } from "./hub-labels.ts";
import { type Sights, slotsSeenFrom } from "./sights.ts";
import { FAR } from "./taut-tree.ts";

/** Pairs of a hub and the distance to it, rounded down to the landmarks' scale. */
export type PointLabel = Int32Array;

/** In a table by hub: not in the label. Twice this is still a 32-bit integer. */
export const NO_HUB = (1 << 30) - 1;

/** The corners' labels are kept once made, at a kilobyte or two each. A map with more corners goes without. */
const MAX_CORNERS_LABELLED = 12_000;

export class PointLabels {
  readonly #field: CornerField;
  readonly #sights: Sights | null;
  readonly #graph: CornerGraph;
  readonly #labels: HubLabels;
  readonly #scale: number;
  readonly #ofCorners: (PointLabel | null)[] | null;
  /** By hub. FAR between merges. */
  readonly #least: Float64Array;
  readonly #hubs: Int32Array;
  byteSize = 0;

  constructor(field: CornerField, sights: Sights | null, graph: CornerGraph, labels: HubLabels, scale: number) {
    this.#field = field;
    this.#sights = sights;
    this.#graph = graph;
    this.#labels = labels;
    this.#scale = scale;
    this.#ofCorners = field.count <= MAX_CORNERS_LABELLED ? new Array(field.count).fill(null) : null;
    this.#least = new Float64Array(field.count).fill(FAR);
    this.#hubs = new Int32Array(field.count);
  }

  ofCorner(corner: number): PointLabel | null {
    const labels = this.#ofCorners;
    if (labels === null || labels[corner] !== null) return labels?.[corner] ?? null;
    const position = positionOfCorner(this.#field.table, corner);
    const label = unmetered(() => this.#merge(position, slotsSeenFrom(this.#field, this.#sights, position)));
    labels[corner] = label;
    this.byteSize += label.byteLength;
    return label;
  }

  ofGuest(guest: Guest): PointLabel {
    guest.label ??= this.#merge(guest.corner, guest.seen);
    return guest.label;
  }

  /** In fine units, for points that do not see each other: one's label, and the other's spread out by hub. */
  distance(label: PointLabel, byHub: Int32Array): number {
    let least = NO_HUB;
    for (let at = 0; at < label.length; at += 2) {
      const total = (label[at + 1] + byHub[label[at]]) | 0;
      if (total < least) least = total;
    }
    meter.work += 2 + (label.length >> 5);
    return least === NO_HUB ? 0 : (least - 1) * this.#scale;
  }

  #merge({ x, y }: Position, seen: readonly number[]): PointLabel {
    const { table } = this.#field;
    const { ranks, firstEntry, hubs, distances } = this.#labels;
    const least = this.#least;
    const listed = this.#hubs;
    let count = 0;
    for (const slot of seen) {
      const dx = table[(slot >> 1) * STRIDE + X] - x;
      const dy = table[(slot >> 1) * STRIDE + Y] - y;
      const length = fineLength(dx, dy);
      const first = firstEntry[this.#graph.firstEdge[slot]];
      const end = firstEntry[findTautEnd(this.#graph, slot, dx, dy)];
      // The place after the last entry stands for the corner itself.
      for (let entry = first; entry <= end; entry++) {
        const hub = entry < end ? hubs[entry] : ranks[slot >> 1];
        const distance = entry < end ? length + distances[entry] : length;
        if (least[hub] === FAR) listed[count++] = hub;
        if (distance < least[hub]) least[hub] = distance;
      }
    }
    const label = new Int32Array(2 * count);
    for (let i = 0; i < count; i++) {
      label[2 * i] = listed[i];
      label[2 * i + 1] = Math.min(NO_HUB >> 1, floorDiv(least[listed[i]], this.#scale));
      least[listed[i]] = FAR;
    }
    return label;
  }
}
