import { positionsInOutline } from "../collision/closest-3d.ts";
import { Reach } from "../collision/closest-reach.ts";
import { Convex, sideOfConvex } from "../collision/convex.ts";
import { MAX_OBSTACLE_COORDINATE } from "../collision/obstacle.ts";
import type { Position } from "../ground/ground.ts";
import { traceLine } from "../ground/trace.ts";
import { checkInteger } from "../math/check.ts";
import { convexParts } from "../math/convex-parts.ts";
import { floorMulDiv } from "../math/integer.ts";
import { NavError } from "../math/nav-error.ts";
import { convexHull, readPolygon } from "../math/polygon.ts";
import { readTriangleSoup, type TriangleSoup } from "../math/triangle-soup.ts";
import { MAX_INT32 } from "../math/units.ts";
import { Agent } from "./agent.ts";
import type { Mesh } from "./mesh.ts";
import type { MeshCore } from "./mesh-core.ts";

/** With no root it blocks every floor. */
export function placePolygon(mesh: Mesh, points: ArrayLike<number>, root: Position | null): Agent {
  const outline = readPolygon("points", points, MAX_OBSTACLE_COORDINATE);
  const parts = convexParts("points", outline).map((part) => new Convex(part));
  if (root !== null && parts.every((part) => sideOfConvex(part, root.x, root.y) < 0)) {
    const { x, y } = root;
    throw new NavError("bad-root", `root at (${x}, ${y}) is outside the obstacle`, { name: "root", x, y });
  }
  return new Agent(mesh, parts, root);
}

export function placeProjection(mesh: Mesh, soup: TriangleSoup, rootFrom: Position, agentHeight: number): Agent | null {
  const { core } = mesh;
  const { vertices, indices } = readTriangleSoup(soup, MAX_OBSTACLE_COORDINATE);
  const height = checkInteger("agentHeight", agentHeight, 1, MAX_INT32);
  const floor = core.heightAt(rootFrom.cell, rootFrom.x, rootFrom.y);
  const hull = convexHull(pointsInBand(vertices, indices, floor, floor + height));
  if (hull.length === 0) return null;
  const outline = new Convex(hull.length < 6 ? thickened(hull) : hull);
  const root = findRoot(core, outline, rootFrom, floor, height);
  if (root !== null) return new Agent(mesh, [outline], root);
  const { x, y } = rootFrom;
  core.warn("no-root", `No ground under the obstruction can be reached from (${x}, ${y})`, { x, y });
  return null;
}

/** The corners of the faces as clipped to the band, rounded outwards. A face that only touches the band is left out. */
function pointsInBand(vertices: Int32Array, indices: Int32Array, low: number, high: number): number[] {
  const points: number[] = [];
  for (let face = 0; face < indices.length; face += 3) {
    const corners = [0, 1, 2].map((i) => vertices.subarray(3 * indices[face + i], 3 * indices[face + i] + 3));
    if (corners.every(([, , z]) => z <= low) || corners.every(([, , z]) => z >= high)) continue;
    for (const [i, [x, y, z]] of corners.entries()) {
      if (z >= low && z <= high) points.push(x, y);
      const [toX, toY, toZ] = corners[(i + 1) % 3];
      for (const level of [low, high]) {
        if (level <= Math.min(z, toZ) || level >= Math.max(z, toZ)) continue;
        const part = (span: number): number => floorMulDiv(span, Math.abs(level - z), Math.abs(toZ - z));
        const [minX, maxX, minY, maxY] = [x + part(toX - x), x - part(x - toX), y + part(toY - y), y - part(y - toY)];
        points.push(minX, minY, maxX, minY, maxX, maxY, minX, maxY);
      }
    }
  }
  return points;
}

/** A sheet or a pole has no area from above, but it still obstructs: it is made one unit thick. */
function thickened(hull: Int32Array): number[] {
  const [x, y, toX = x, toY = y] = hull;
  if (hull.length === 2) return [x, y, x + 1, y, x + 1, y + 1, x, y + 1];
  const [dx, dy] = Math.abs(toX - x) >= Math.abs(toY - y) ? [0, 1] : [1, 0];
  return [x, y, toX, toY, toX + dx, toY + dy, x + dx, y + dy];
}

/** Ground in the outline at the floor's height is taken if any way leads there, and other ground if a straight one does. */
function findRoot(core: MeshCore, outline: Convex, from: Position, floor: number, height: number): Position | null {
  const { ground } = core;
  if (sideOfConvex(outline, from.x, from.y) >= 0) return from;
  const candidates = positionsInOutline(core, outline, from, null);
  const level = candidates.filter(({ x, y, cell }) => Math.abs(core.heightAt(cell, x, y) - floor) < height);
  const isInSight = ({ x, y, cell }: Position): boolean => traceLine(ground, from.cell, from.x, from.y, x, y) === cell;
  const reach = new Reach(ground, ground.bounds, [from.cell]);
  const isJoined = ({ cell }: Position): boolean => reach.meets(new Reach(ground, ground.bounds, [cell]));
  return level.find(isInSight) ?? level.find(isJoined) ?? candidates.find(isInSight) ?? null;
}
