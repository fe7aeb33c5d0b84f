// Decides where steps and the borders of sections and surface types should run. A voxel takes its height and labels
// from its centre, so the true line passes through the middle of each short stair of the lattice's line.
import { floorDiv } from "../../math/integer.ts";
import { type Knot, planChain, simplifyChain } from "./chain.ts";
import type { Lattice } from "./lattice.ts";
import * as outline from "./outline.ts";
import { NONE, type Vertices } from "./vertices.ts";

const { EDGE_STRIDE, EDGE_FLAGS, EDGE_TWIN } = outline;
const { BORDER, DIRECTION } = outline;

/** The other border that leaves the vertex at the end of a border. */
function onwardBorder({ edges, next }: Lattice, edge: number): number {
  let onward = next[edge];
  while (!(edges[onward * EDGE_STRIDE + EDGE_FLAGS] & BORDER)) onward = next[edges[onward * EDGE_STRIDE + EDGE_TWIN]];
  return onward;
}

/** Moves each corner next to a stair one voxel long to the middle of that stair, and returns the corners. */
function smoothCorners(chain: readonly Knot[], voxelSize: number): Knot[] {
  const corners = chain.filter((knot, i) => {
    return knot.isPinned || (knot.flags & DIRECTION) !== (chain[(i + 1) % chain.length].flags & DIRECTION);
  });
  const places = corners.map(({ x, y }) => ({ x, y }));
  for (const [i, knot] of corners.entries()) {
    const neighbours = [places[(i + corners.length - 1) % corners.length], places[(i + 1) % corners.length]];
    const stair = neighbours.find(({ x, y }) => Math.abs(x - knot.x) + Math.abs(y - knot.y) === voxelSize);
    if (!stair || knot.isPinned) continue;
    knot.x = floorDiv(knot.x + stair.x, 2);
    knot.y = floorDiv(knot.y + stair.y, 2);
  }
  return corners;
}

export function planBorders(lattice: Lattice, vertices: Vertices, voxelSize: number): void {
  const { edges, edgeCount, isDropped } = lattice;
  const { ofEdge, targetX, targetY, isOnSeam } = vertices;
  const isTraced = new Uint8Array(edgeCount);
  const error = floorDiv(3 * voxelSize, 4);
  const isEnd = (vertex: number): boolean => vertices.isJunction(vertex) || isOnSeam[vertex] === 1;
  const knotAt = (edge: number, index: number): Knot => {
    const vertex = ofEdge[edge];
    const flags = edges[edge * EDGE_STRIDE + EDGE_FLAGS];
    return {
      vertex,
      index,
      x: targetX[vertex],
      y: targetY[vertex],
      left: error,
      right: error,
      flags,
      isPinned: isEnd(vertex),
    };
  };
  // Chains that have ends come first, so that what is left is closed.
  for (let pass = 0; pass < 2; pass++) {
    for (let first = 0; first < edgeCount; first++) {
      if (!(edges[first * EDGE_STRIDE + EDGE_FLAGS] & BORDER) || isTraced[first] || isDropped[first]) continue;
      const back = edges[first * EDGE_STRIDE + EDGE_TWIN];
      if (pass === 0 && !isEnd(ofEdge[back])) continue;
      const chain = pass === 0 ? [knotAt(back, 0)] : [];
      for (let edge = first; edge !== NONE && !isTraced[edge]; ) {
        isTraced[edge] = 1;
        isTraced[edges[edge * EDGE_STRIDE + EDGE_TWIN]] = 1;
        chain.push(knotAt(edge, chain.length));
        edge = isEnd(ofEdge[edge]) ? NONE : onwardBorder(lattice, edge);
      }
      const kept = simplifyChain(smoothCorners(chain, voxelSize));
      const isCollapsed = kept.length < 3 && (pass === 1 || chain[0].vertex === chain[chain.length - 1].vertex);
      if (isCollapsed) for (const { vertex } of chain) vertices.isKept[vertex] |= vertices.isBend[vertex];
      else planChain(chain, kept, vertices);
    }
  }
}
