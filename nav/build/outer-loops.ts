import { BoxTree, NO_ITEM } from "../ground/box-tree.ts";
import { boundsOf, turn } from "../math/polygon.ts";
import { turnSign } from "../math/triangulation.ts";
import type { Arrangement } from "./snap-round.ts";

/** The simple, anticlockwise loops round all that the edges enclose. They may touch at points, but never nest. */
export function outerLoops({ points, chains }: Arrangement): Int32Array[] {
  const neighbours = neighboursAnticlockwise(points, chains);
  const leastFirst = Array.from(neighbours.keys()).sort((a, b) => comparePoints(points, a, b));
  const isSeen = new Uint8Array(neighbours.length);
  const loops: Int32Array[] = [];
  for (const least of leastFirst) {
    if (isSeen[least] === 1 || neighbours[least].length === 0) continue;
    const piece = new Set([least]);
    for (const vertex of piece) {
      isSeen[vertex] = 1;
      for (const neighbour of neighbours[vertex]) piece.add(neighbour);
    }
    for (const loop of walkRound(neighbours, least)) {
      loops.push(Int32Array.from(loop.flatMap((vertex) => [points[2 * vertex], points[2 * vertex + 1]])));
    }
  }
  const tree = new BoxTree(Int32Array.from(loops.flatMap((loop) => Object.values(boundsOf(loop)))));
  return loops.filter((loop) => {
    const [x, y] = loop;
    return tree.find(x, y, x, y, loops, (all, other) => isStrictlyInside(all[other], x, y)) === NO_ITEM;
  });
}

function comparePoints(points: readonly number[], a: number, b: number): number {
  return points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1];
}

/** For each vertex, its neighbours by direction, starting just past straight down. */
function neighboursAnticlockwise(points: readonly number[], chains: readonly number[][]): number[][] {
  const sets = Array.from({ length: points.length >> 1 }, () => new Set<number>());
  for (const chain of chains) {
    for (let i = 1; i < chain.length; i++) {
      sets[chain[i - 1]].add(chain[i]);
      sets[chain[i]].add(chain[i - 1]);
    }
  }
  return sets.map((set, vertex) => {
    const half = (other: number): number => Math.sign(comparePoints(points, vertex, other));
    return Array.from(set).sort((a, b) => half(a) - half(b) || turnSign(points, vertex, b, a));
  });
}

/** Walks round the outside of a connected piece from its least vertex, and cuts off a loop at each vertex met again. */
function walkRound(neighbours: readonly number[][], least: number): number[][] {
  const loops: number[][] = [];
  const trail = [least];
  const placeInTrail = new Map([[least, 0]]);
  let from = least;
  let to = neighbours[least][0];
  do {
    const place = placeInTrail.get(to);
    if (place === undefined) {
      placeInTrail.set(to, trail.push(to) - 1);
    } else {
      const closed = trail.splice(place + 1);
      for (const vertex of closed) placeInTrail.delete(vertex);
      if (closed.length >= 2) loops.push([to, ...closed]);
    }
    const around = neighbours[to];
    [from, to] = [to, around[(around.indexOf(from) + 1) % around.length]];
  } while (from !== least || to !== neighbours[least][0]);
  return loops;
}

function isStrictlyInside(loop: Int32Array, x: number, y: number): boolean {
  let isInside = false;
  for (let at = 0, before = loop.length - 2; at < loop.length; before = at, at += 2) {
    if (loop[at] === x && loop[at + 1] === y) return false;
    const endsAbove = loop[at + 1] > y;
    const isLeft = turn(loop[before], loop[before + 1], loop[at], loop[at + 1], x, y) > 0;
    if (loop[before + 1] > y !== endsAbove && isLeft === endsAbove) isInside = !isInside;
  }
  return isInside;
}
