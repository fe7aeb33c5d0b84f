// Decides where the walls should run: through the contacts, with their corners restored and needless points left out.
import { compareProducts, floorDiv, floorMulDiv } from "../../math/integer.ts";
import { squaredDistance } from "../../math/point.ts";
import { turn } from "../../math/polygon.ts";
import { type Knot, planChain, simplifyChain } from "./chain.ts";
import type { Lattice } from "./lattice.ts";
import type { BakeSettings } from "./options.ts";
import * as outline from "./outline.ts";
import { NONE, type Vertices } from "./vertices.ts";

const { EDGE_STRIDE, EDGE_FLAGS, EDGE_X, EDGE_CONTACT_X, EDGE_Y, EDGE_CONTACT_Y } = outline;
const { SQUARE, LEDGE, THIN, NARROW } = outline;

/** The contacts along one flat wall miss its line by up to this, through rounding. */
const NOISE = 1;

/** An error that no line can keep to, for a point that is known exactly. */
const NEVER = -1;

/** A corner that was cut lies between contacts at most this many voxel sides apart. */
const CUT_CORNER = 3;

function traceWall({ edges }: Lattice, vertices: Vertices, first: number, isTraced: Uint8Array): Knot[] {
  const chain: Knot[] = [];
  let wasOnSeam = false;
  for (let vertex = first; !isTraced[vertex]; vertex = vertices.ofEdge[vertices.leaving[vertex]]) {
    isTraced[vertex] = 1;
    const at = vertices.arriving[vertex] * EDGE_STRIDE;
    const onward = vertices.leaving[vertex] * EDGE_STRIDE;
    const flags = edges[at + EDGE_FLAGS];
    const onwardFlags = edges[onward + EDGE_FLAGS];
    // Two walls along the axes meet at a point that each knows one coordinate of.
    const isSquareCorner = (flags & onwardFlags & SQUARE) !== 0 && ((flags ^ onwardFlags) & 1) === 1;
    const forX = isSquareCorner && (flags & 1) === 0 ? onward : at;
    const forY = isSquareCorner && (flags & 1) === 1 ? onward : at;
    const x = edges[forX + EDGE_X] + edges[forX + EDGE_CONTACT_X];
    const y = edges[forY + EDGE_Y] + edges[forY + EDGE_CONTACT_Y];
    // A contact belongs to the edge before its vertex, so a tile's first own contact is the one after the seam.
    const isOnSeam = vertices.isOnSeam[vertex] === 1;
    const error = isSquareCorner ? NEVER : NOISE;
    chain.push({
      vertex,
      index: chain.length,
      x,
      y,
      left: error,
      right: error,
      flags,
      isPinned: isOnSeam || wasOnSeam,
    });
    wasOnSeam = isOnSeam;
  }
  chain[0].isPinned ||= wasOnSeam;
  return chain;
}

/**
 * Moves b to where the walls a-b and c-d would meet, if b-c looks like a cut across their corner. No side of a floor
 * faces the inside corner of a room or the outside corner of a pit, so the contacts there always cut it off.
 */
function restoreCorner(a: Knot, b: Knot, c: Knot, d: Knot, voxelSize: number): boolean {
  const square = voxelSize * voxelSize;
  if (squaredDistance(a, b) < square || squaredDistance(c, d) < square) return false;
  const bend = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
  const beyond = (c.x - b.x) * (d.y - c.y) - (c.y - b.y) * (d.x - c.x);
  if (bend === 0) return false;
  const twice = bend > 0 ? 2 * beyond : -2 * beyond;
  const x = b.x + floorDiv(floorMulDiv(b.x - a.x, twice, Math.abs(bend)) + 1, 2);
  const y = b.y + floorDiv(floorMulDiv(b.y - a.y, twice, Math.abs(bend)) + 1, 2);
  if (squaredDistance(b, { x, y }) > 9 * square || squaredDistance(c, { x, y }) > 9 * square) return false;
  if ((x - b.x) * (c.x - b.x) + (y - b.y) * (c.y - b.y) < 0 || (x - c.x) * (b.x - c.x) + (y - c.y) * (b.y - c.y) < 0)
    return false;
  const isHidden = bend > 0 ? (b.flags & c.flags & LEDGE) === 0 : ((b.flags | c.flags) & LEDGE) !== 0;
  const reach = isHidden ? voxelSize + (voxelSize >> 2) : voxelSize >> 2;
  const cut = turn(b.x, b.y, c.x, c.y, x, y);
  if (compareProducts(cut, cut, reach * reach, squaredDistance(b, c)) > 0) return false;
  b.x = x;
  b.y = y;
  return true;
}

function restoreCorners(knots: readonly Knot[], length: number, voxelSize: number): Knot[] {
  const { length: count } = knots;
  const isMerged = new Uint8Array(count);
  for (let i = 0, left = count; i < count && left > 3; i++) {
    const b = knots[i];
    const next = (i + 1) % count;
    const c = knots[next];
    if (isMerged[i] || b.isPinned || c.isPinned || (c.index - b.index + length) % length > CUT_CORNER) continue;
    if (isMerged[(i + 2) % count]) continue;
    const a = knots[(i + count - (isMerged[(i + count - 1) % count] ? 2 : 1)) % count];
    if (!restoreCorner(a, b, c, knots[(i + 2) % count], voxelSize)) continue;
    isMerged[next] = 1;
    left--;
  }
  return knots.filter((_, i) => !isMerged[i]);
}

/**
 * The ground is on the left, so to miss a knot on the left is to reach into the wall: never by more than half a voxel,
 * and hardly at all where that could meet the ground beyond. To miss one on the right is to narrow the way.
 */
function allowErrors(chain: readonly Knot[], knots: readonly Knot[], { wallError, voxelSize }: BakeSettings): void {
  const nearby = knots.map((knot, k) => {
    const { index: end } = knots[(k + 1) % knots.length];
    let flags = chain[end].flags;
    for (let i = knot.index; i !== end; i = (i + 1) % chain.length) flags |= chain[i].flags;
    return flags;
  });
  for (const [k, knot] of knots.entries()) {
    const flags = nearby[k] | nearby[(k + knots.length - 1) % knots.length];
    knot.left = Math.max(NOISE, Math.min(wallError, flags & THIN ? 0 : voxelSize >> 1));
    knot.right = Math.max(NOISE, Math.min(wallError, flags & NARROW ? voxelSize >> 2 : wallError));
  }
}

export function planWalls(lattice: Lattice, vertices: Vertices, settings: BakeSettings): void {
  const isTraced = new Uint8Array(vertices.count);
  for (let vertex = 0; vertex < vertices.count; vertex++) {
    if (isTraced[vertex] || vertices.leaving[vertex] === NONE) continue;
    const chain = traceWall(lattice, vertices, vertex, isTraced);
    const exact = restoreCorners(simplifyChain(chain), chain.length, settings.voxelSize);
    allowErrors(chain, exact, settings);
    const simple = simplifyChain(exact);
    planChain(chain, simple.length >= 3 ? simple : exact, vertices);
  }
}
