// Where the members of a group move will stand: on a lattice that is grown from the target by free straight steps, so
// every place can be reached from it. Passages are filled last, which keeps them open for those still to come.
import TinyQueue from "tinyqueue";
import type { Area, Place } from "../federation/world.ts";
import { NO_CELL, type Position } from "../ground/ground.ts";
import { ceilSqrt, floorDiv } from "../math/integer.ts";
import type { WorldPoint } from "./commands.ts";
import { isNarrow } from "./gathering.ts";
import { scaleTo, UNIT } from "./heading.ts";
import { closestFreePlace } from "./planner.ts";
import { cellReached, type Step } from "./rail.ts";
import type { State } from "./state.ts";
import type { Walker } from "./walker.ts";

interface Spot extends Position {
  /** Steps on the lattice, a step in a passage counting for more. */
  readonly cost: number;
  readonly order: number;
}

const STEPS = [
  [1, 0, 10],
  [0, 1, 10],
  [-1, 0, 10],
  [0, -1, 10],
  [1, 1, 14],
  [-1, 1, 14],
  [-1, -1, 14],
  [1, -1, 14],
];
const PASSAGE_COST = 80;

/** The members by the height that they are bound for. Without `z`, each takes the floor nearest to its own height. */
export function membersByFloor({ world }: State, members: Walker[], { x, y, z }: WorldPoint): Map<number, Walker[]> {
  if (z !== undefined) return new Map([[z, members]]);
  const [first] = members;
  const spot = world.locate(x, y) ?? closestFreePlace(world, first.profile, { x, y, z: first.z });
  if (spot === null) return new Map([[first.z, members]]);
  const parties = new Map<number, Walker[]>();
  for (const walker of members) {
    const floor = world.locate(world.originX(spot.tile) + spot.x, world.originY(spot.tile) + spot.y, walker.z);
    const height = world.heightAt(floor ?? spot);
    const party = parties.get(height) ?? [];
    party.push(walker);
    parties.set(height, party);
  }
  return parties;
}

/** A target for each member. Where the ground has too little room, the rest get the target itself. */
export function placesAround(state: State, members: readonly Walker[], target: WorldPoint): WorldPoint[] {
  const largest = members.reduce((a, b) => (b.body.span > a.body.span ? b : a));
  const centre = closestFreePlace(state.world, largest.profile, target);
  if (centre === null) return members.map(() => target);
  const area = state.world.area(centre.tile, largest.profile);
  const span = largest.body.span >> 8;
  const places = growLattice(area, centre, span + (span >> 2) + 1, members.length).map(({ x, y, cell }) => ({
    x: area.originX + x,
    y: area.originY + y,
    z: area.core.heightAt(cell, x, y),
  }));
  while (places.length < members.length) places.push(places[0]);

  // Members and places are matched rank by rank and file by file, so that ways cross as little as they can.
  const starts = members.map(({ originX, originY, x, y }) => ({ x: originX + x, y: originY + y }));
  const heading: Step = { x: 0, y: 0 };
  const meanTo = (axis: "x" | "y"): number =>
    floorDiv(
      starts.reduce((sum, start) => sum + places[0][axis] - start[axis], 0),
      4 * starts.length,
    );
  scaleTo(meanTo("x") || (meanTo("y") === 0 ? 1 : 0), meanTo("y"), UNIT, heading);
  const placeOrder = inRanks(places, heading);
  const targets: WorldPoint[] = new Array(members.length);
  for (const [at, member] of inRanks(starts, heading).entries()) targets[member] = places[placeOrder[at]];
  return targets;
}

function growLattice(area: Area, centre: Place, spacing: number, count: number): Spot[] {
  const waiting = new TinyQueue<Spot>(
    [{ ...centre, cost: 0, order: 0 }],
    (a, b) => a.cost - b.cost || a.order - b.order,
  );
  const seen = new Set([`${centre.x},${centre.y},${centre.cell}`]);
  const spots: Spot[] = [];
  for (let spot = waiting.pop(); spot !== undefined && spots.push(spot) < count; spot = waiting.pop()) {
    for (const [dx, dy, cost] of STEPS) {
      const x = spot.x + dx * spacing;
      const y = spot.y + dy * spacing;
      const cell = cellReached(area, spot, x, y);
      if (cell === NO_CELL || seen.has(`${x},${y},${cell}`)) continue;
      seen.add(`${x},${y},${cell}`);
      const next = { x, y, cell };
      const isPassage = isNarrow(area, next, spacing);
      waiting.push({ ...next, cost: spot.cost + cost + (isPassage ? PASSAGE_COST : 0), order: seen.size });
    }
  }
  return spots;
}

/** The indexes of the points, front rank first, and each rank from right to left. */
function inRanks(points: readonly WorldPoint[], heading: Step): number[] {
  const ahead = points.map(({ x, y }) => x * heading.x + y * heading.y);
  const left = points.map(({ x, y }) => y * heading.x - x * heading.y);
  const order = points.map((_, i) => i).sort((a, b) => ahead[b] - ahead[a] || a - b);
  const width = ceilSqrt(points.length);
  const ranks: number[] = [];
  for (let at = 0; at < order.length; at += width) {
    ranks.push(...order.slice(at, at + width).sort((a, b) => left[a] - left[b] || a - b));
  }
  return ranks;
}
