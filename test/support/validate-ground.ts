import * as assert from "uvu/assert";
import { createGround, MAX_CELL_EDGES } from "../../nav/ground/create-ground.ts";
import { WALL } from "../../nav/ground/ground.ts";

export const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
const samePoint = (a, b) => a[0] === b[0] && a[1] === b[1];
const nextSide = (side) => side - (side % 3) + ((side + 1) % 3);

function check(condition, what, index) {
  if (!condition) assert.unreachable(`${what} (${index})`);
}

/** Twice the area of the faces, seen from above, as a BigInt. */
export function doubleArea({ corners }) {
  let area = 0n;
  for (let at = 0; at < corners.length; at += 9) {
    area += BigInt(cross(corners.subarray(at), corners.subarray(at + 3), corners.subarray(at + 6)));
  }
  return area;
}

/** Throws unless the faces keep the contract in ground.ts. */
export function validateFaces({ corners, twins, sections, surfaces }) {
  assert.equal(
    [corners.length, twins.length, surfaces.length],
    [9, 3, 1].map((n) => n * sections.length),
  );
  const corner = (side) => [corners[3 * side], corners[3 * side + 1]];
  for (let side = 0; side < twins.length; side++) {
    const next = nextSide(side);
    check(cross(corner(side), corner(next), corner(nextSide(next))) > 0, "a face is flat or clockwise", side);
    if (twins[side] === WALL) continue;
    check(twins[twins[side]] === side, "a side is not its twin's twin", side);
    check(samePoint(corner(next), corner(twins[side])), "twin sides differ in place", side);
  }
}

/** Throws unless both layers keep the contract in ground.ts and cover the same surface. Returns the ground. */
export function validateGround(ground) {
  const { cellCount, firstEdge, edgeX, edgeY, edgeNext, edgeTwin, edgeCell, cellFace, faces } = ground;
  validateFaces(faces);
  assert.equal([firstEdge.length, firstEdge[0], firstEdge[cellCount]], [cellCount + 1, 0, edgeX.length]);
  const start = (edge) => [edgeX[edge], edgeY[edge]];
  let area = 0n;
  for (let cell = 0; cell < cellCount; cell++) {
    const first = firstEdge[cell];
    const size = firstEdge[cell + 1] - first;
    check(size >= 3 && size <= MAX_CELL_EDGES, "a cell has too few or too many edges", cell);
    const outline = Array.from({ length: size }, (_, i) => start(first + i));
    const face = [0, 3, 6].map((at) => faces.corners.subarray(9 * cellFace[cell] + at));
    check(!separates(outline, face) && !separates(face, outline), "a cell misses its face", cell);
    for (let i = 0; i < size; i++) {
      const edge = first + i;
      const next = edgeNext[edge];
      check(next === first + ((i + 1) % size) && edgeCell[edge] === cell, "an edge is out of its ring", edge);
      const inside = outline.filter((point) => cross(start(edge), start(next), point) > 0);
      check(inside.length === size - 2, "a cell is not strictly convex", cell);
      area += BigInt(cross(outline[0], start(edge), start(next)));
      if (edgeTwin[edge] === WALL) continue;
      check(edgeTwin[edgeTwin[edge]] === edge, "an edge is not its twin's twin", edge);
      check(samePoint(start(next), start(edgeTwin[edge])), "twin edges differ in place", edge);
    }
  }
  assert.is(area, doubleArea(faces), "cells and faces differ in area");

  // Turning from every wall round its end must meet every edge, or some vertex is interior.
  let met = 0;
  for (let wall = 0; wall < edgeX.length; wall++) {
    if (edgeTwin[wall] !== WALL) continue;
    for (let edge = wall; edge !== WALL; edge = edgeTwin[edgeNext[edge]]) met++;
  }
  assert.is(met, edgeX.length, "a vertex of a cell is not on a wall");
  assert.is(
    eulerNumber(cellCount, edgeTwin, (edge) => edgeNext[edge]),
    eulerNumber(faces.sections.length, faces.twins, nextSide),
  );
  return ground;
}

/** The validated ground of some faces. */
export function checkedGround(faces) {
  return validateGround(createGround(faces));
}

function separates(polygon, other) {
  return polygon.some((a, i) => other.every((point) => cross(a, polygon[(i + 1) % polygon.length], point) <= 0));
}

/** Pieces less holes. */
function eulerNumber(polygonCount, twins, next) {
  const seen = new Uint8Array(twins.length);
  const walls = Array.from(twins.keys()).filter((edge) => twins[edge] === WALL);
  let vertices = 0;
  for (const first of [...walls, ...twins.keys()]) {
    if (!seen[first]) vertices++;
    for (let edge = first; edge !== WALL && !seen[edge]; edge = twins[next(edge)]) seen[edge] = 1;
  }
  return vertices - (twins.length + walls.length) / 2 + polygonCount;
}
