// Joins walls that lie against each other as seen from above, whatever vertices they were given.
import { firstSpoke } from "../../ground/faces.ts";
import { WALL } from "../../ground/ground.ts";
import { PairTable } from "../../math/pair-table.ts";
import { joinSides, nextSide, triangleOf } from "../../math/triangulation.ts";
import { type Draft, progressAlong, riseBetween, roundingError, squaredLength } from "./draft.ts";
import { type FacingWalls, findFacingWalls } from "./facing-walls.ts";

/** Of the walls stacked over one line, each is tried against this many above it. */
const MAX_RIVALS = 8;

/** Joins walls that run opposite ways between the same two points and within a step, the nearest in height first. */
export function joinMatchingWalls(draft: Draft): void {
  const { corners, twins, tolerances } = draft;
  const walls = draft.walls();
  const points = new PairTable(walls.length);
  const edges = new PairTable(walls.length);
  const pointOf = (side: number): number => points.putIfAbsent(corners[3 * side], corners[3 * side + 1], side);
  const stacks = new Map<number, number[]>();
  for (const wall of walls) {
    const from = pointOf(wall);
    const to = pointOf(nextSide(wall));
    const first = edges.putIfAbsent(Math.min(from, to), Math.max(from, to), wall);
    if (first === wall || from === to) continue;
    const stack = stacks.get(first) ?? [first];
    stack.push(wall);
    stacks.set(first, stack);
  }

  const heightSum = (wall: number): number => corners[3 * wall + 2] + corners[3 * nextSide(wall) + 2];
  for (const stack of stacks.values()) {
    stack.sort((a, b) => heightSum(a) - heightSum(b) || a - b);
    const pairs: { low: number; high: number; rise: number }[] = [];
    for (const [i, low] of stack.entries()) {
      for (const high of stack.slice(i + 1, i + 1 + MAX_RIVALS)) {
        const rise = riseBetween(corners, low, high);
        if (pointOf(low) !== pointOf(high) && rise <= tolerances.step) pairs.push({ low, high, rise });
      }
    }
    for (const { low, high } of pairs.sort((a, b) => a.rise - b.rise || a.low - b.low || a.high - b.high)) {
      if (twins[low] === WALL && twins[high] === WALL) joinSides(twins, low, high);
    }
  }
}

/** Splits each wall at the corners of the walls that lie against it. Returns whether there were any. */
export function splitAtJunctions(draft: Draft): boolean {
  const { corners } = draft;
  const splits = new Map<number, { progress: number; point: number[] }[]>();
  for (const { ends } of seamsToClose(draft)) {
    for (const { corner, beside } of ends) {
      const point = Array.from(corners.subarray(3 * corner, 3 * corner + 3));
      const progress = progressAlong(corners, beside, point[0], point[1]);
      if (progress <= 0 || progress >= squaredLength(corners, beside)) continue;
      const list = splits.get(beside) ?? [];
      list.push({ progress, point });
      splits.set(beside, list);
    }
  }

  // Splitting a wall moves the next side of its face, which may be waiting for its own turn.
  const waitingAt = new Map(splits);
  for (const [first, list] of waitingAt) {
    waitingAt.delete(first);
    let wall = first;
    list.sort(
      (a, b) =>
        a.progress - b.progress || a.point[0] - b.point[0] || a.point[1] - b.point[1] || a.point[2] - b.point[2],
    );
    for (const [i, { progress, point }] of list.entries()) {
      if (i > 0 && progress === list[i - 1].progress) continue;
      draft.report.note("t-junctions", point, 0, draft.sources[triangleOf(wall)]);
      wall = draft.splitWall(wall, point[0], point[1], point[2]);
    }
    const displaced = waitingAt.get(nextSide(first));
    waitingAt.delete(nextSide(first));
    if (displaced) waitingAt.set(nextSide(wall), displaced);
  }
  return splits.size > 0;
}

/** Bending a wall can take it out of reach of the rest of its seam, so from there on the seam may gape wider. */
function seamsToClose(draft: Draft): FacingWalls[] {
  const { twins, sources, bentSources, tolerances } = draft;
  const width = bentSources.size > 0 ? roundingError(tolerances) : tolerances.weld;
  const leadsTo = (wall: number, other: number): boolean => firstSpoke(twins, nextSide(wall)) === other;
  return findFacingWalls(draft, draft.walls(), width, tolerances.step).filter(({ wall, otherWall, gap }) => {
    const isBent = bentSources.has(sources[triangleOf(wall)]) || bentSources.has(sources[triangleOf(otherWall)]);
    return gap <= tolerances.weld || (isBent && (leadsTo(wall, otherWall) || leadsTo(otherWall, wall)));
  });
}

/** Zipping faces shut can leave joins across more than a step: a wall made of many thin strips, say. */
export function partTallSteps(draft: Draft): void {
  const { corners, twins, tolerances } = draft;
  for (let side = 0; side < 3 * draft.faceCount; side++) {
    if (twins[side] < side) continue;
    const rise = riseBetween(corners, side, twins[side]);
    if (rise > tolerances.step) draft.unjoin(side);
    else if (rise > tolerances.weld + 1) draft.note("joined-steps", side, twins[side]);
  }
}
