import { meter } from "../collision/work.ts";
import { FINE, fineLength } from "../math/integer.ts";
import type { Guest } from "./guests.ts";
import type { Landmarks } from "./landmarks.ts";
import { leastCostAt } from "./link-bounds.ts";
import { FAR } from "./taut-tree.ts";

/** A link as one direction of search meets it. */
export interface Hop {
  readonly from: Guest;
  readonly to: Guest;
  /** In fine units. */
  readonly cost: number;
}

/** Links beyond this many are bounded together, which is cheaper for each corner and less sharp. */
const MAX_SHORTCUTS = 16;

/** Lower bounds, in fine units, on the cost from a point to the target of a search. FAR: there is no way. */
export class Estimate {
  readonly #target: Guest;
  readonly #pace: number;
  readonly #groups: Int32Array;
  readonly #landmarks: Landmarks | null;
  /** x, y and the least cost onwards of each link that may beat walking from its entry. */
  readonly #shortcuts: number[] = [];
  /** No path by any other such link costs less. */
  #floor = FAR;

  constructor(target: Guest, groups: Int32Array, landmarks: Landmarks | null, hops: readonly Hop[], pace: number) {
    this.#pace = pace;
    this.#target = target;
    this.#groups = groups;
    this.#landmarks = landmarks;
    if (hops.length > 0) this.#findShortcuts(hops);
  }

  fromCorner(corner: number, x: number, y: number): number {
    const { corner: target, bearings } = this.#target;
    let walk = FAR;
    if (bearings === null || this.#groups[corner] === bearings.group) {
      const bound = bearings === null ? 0 : (this.#landmarks?.boundFromCorner(corner, bearings.row) ?? 0);
      walk = longerOf(bound, target.x - x, target.y - y);
    }
    return this.#shortcuts.length === 0 ? walk : this.#withLinks(walk, x, y);
  }

  fromGuest(guest: Guest): number {
    return this.#withLinks(this.#onFoot(guest, this.#target), guest.corner.x, guest.corner.y);
  }

  /** What the landmarks and regions tell of the way on foot. It may be less than the straight line. */
  roundWalls({ bearings: a }: Guest, { bearings: b }: Guest): number {
    if (a === null || b === null) return 0;
    if (a.group !== b.group) return FAR;
    return this.#landmarks === null ? 0 : this.#landmarks.bound(a.row, 0, b.row);
  }

  #onFoot(a: Guest, b: Guest): number {
    return longerOf(this.roundWalls(a, b), b.corner.x - a.corner.x, b.corner.y - a.corner.y);
  }

  #withLinks(walk: number, x: number, y: number): number {
    const shortcuts = this.#shortcuts;
    let least = Math.min(walk, this.#floor);
    for (let i = 0; i < shortcuts.length; i += 3) {
      least = Math.min(least, fineLength(shortcuts[i] - x, shortcuts[i + 1] - y) + shortcuts[i + 2]);
    }
    const { corner } = this.#target;
    return least === walk ? walk : Math.max(least, leastCostAt(this.#pace, corner.x - x, corner.y - y));
  }

  /** Dijkstra's search back from the target, over links, with lower bounds for the walks between them. */
  #findShortcuts(hops: readonly Hop[]): void {
    const open = hops.map((hop) => ({
      hop,
      onwards: hop.cost + this.#onFoot(hop.to, this.#target),
      onFoot: this.#onFoot(hop.from, this.#target),
    }));
    for (;;) {
      meter.work += open.length;
      let best = -1;
      for (let i = 0; i < open.length; i++) {
        if (open[i].onwards < open[i].onFoot && (best < 0 || open[i].onwards < open[best].onwards)) best = i;
      }
      if (best < 0) return;
      const [{ hop, onwards }] = open.splice(best, 1);
      if (this.#shortcuts.length === 3 * MAX_SHORTCUTS) {
        this.#floor = onwards;
        return;
      }
      this.#shortcuts.push(hop.from.corner.x, hop.from.corner.y, onwards);
      for (const other of open) {
        other.onwards = Math.min(other.onwards, other.hop.cost + this.#onFoot(other.hop.to, hop.from) + onwards);
      }
    }
  }
}

/** The greater of a bound and the length of (dx, dy). Most often the bound is plainly greater, and no root is taken. */
function longerOf(bound: number, dx: number, dy: number): number {
  return bound > 0 && bound * bound > (dx * dx + dy * dy) * FINE * FINE ? bound : fineLength(dx, dy);
}
