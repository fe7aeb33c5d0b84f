import type { Position } from "../ground/ground.ts";
import { isWithin } from "../math/bounds.ts";
import { fineLength } from "../math/integer.ts";
import type { Bounds } from "../math/units.ts";
import { isLineOpen, seesCorner } from "./corner-field.ts";
import { type CornerGraph, findTautEnd } from "./corner-graph.ts";
import { STRIDE, X, Y } from "./corners.ts";
import { findRoute } from "./path-search.ts";
import type { PreparedShape } from "./prepared-shape.ts";
import { BARE } from "./route.ts";
import { slotsSeenFrom } from "./sights.ts";
import { FAR, NO_CORNER, TautTree } from "./taut-tree.ts";

/** A free line from a point to a corner, and the edges that go on from there. */
interface Approach {
  readonly corner: number;
  readonly length: number;
  readonly firstEdge: number;
  readonly endEdge: number;
}

/**
 * For each of some free points within the bounds, the length in fine units of the shortest path to each point before it,
 * among walls and fixed obstacles. FAR where there is none. One search serves a whole row.
 */
export function distanceTable(prepared: PreparedShape, bounds: Bounds, points: readonly Position[]): number[][] {
  const graph = points.length > 1 && prepared.folds ? prepared.graph : null;
  if (graph === null) {
    const within = { ...BARE, bounds };
    return points.map((from, row) =>
      points.slice(0, row).map((to) => findRoute(prepared, within, from, to)?.cost ?? FAR),
    );
  }
  const { table } = prepared.field;
  const isInside = (corner: number): boolean =>
    isWithin(bounds, table[corner * STRIDE + X], table[corner * STRIDE + Y]);
  const approaches = points.map((point) =>
    approachesFrom(prepared, graph, point).filter(({ corner }) => isInside(corner)),
  );
  const tree = new TautTree(graph);
  return points.map((from, row) => {
    tree.clear();
    // Nothing is shorter than a straight line, so these corners are settled from the start.
    for (const { corner, length } of approaches[row]) tree.settle(corner, length);
    for (const { corner, firstEdge, endEdge } of approaches[row]) tree.follow(corner, firstEdge, endEdge);
    for (let corner = tree.next(); corner !== NO_CORNER; corner = tree.next())
      if (isInside(corner)) tree.expand(corner);
    return points.slice(0, row).map((to, column) => {
      if (isLineOpen(prepared, from.cell, from.x, from.y, to.cell, to.x, to.y))
        return fineLength(to.x - from.x, to.y - from.y);
      return approaches[column].reduce(
        (least, { corner, length }) => Math.min(least, tree.distances[corner] + length),
        FAR,
      );
    });
  });
}

function approachesFrom({ field }: PreparedShape, graph: CornerGraph, point: Position): Approach[] {
  return slotsSeenFrom(field, null, point)
    .filter((slot) => seesCorner(field, point.cell, point.x, point.y, slot >> 1))
    .map((slot) => {
      const dx = field.table[(slot >> 1) * STRIDE + X] - point.x;
      const dy = field.table[(slot >> 1) * STRIDE + Y] - point.y;
      return {
        corner: slot >> 1,
        length: fineLength(dx, dy),
        firstEdge: graph.firstEdge[slot],
        endEdge: findTautEnd(graph, slot, dx, dy),
      };
    });
}
