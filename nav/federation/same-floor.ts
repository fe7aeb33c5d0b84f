import { faceContains } from "../ground/faces.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { faceAt, heightAt } from "../ground/height.ts";
import { cellsAt } from "../ground/locate.ts";
import { facesOfCell } from "../ground/overlay.ts";
import type { MeshCore } from "../mesh/mesh-core.ts";

/** Of some cells at a point, the one nearest to `z`, the higher of two; without `z` the highest. */
export function pickFloor(
  core: MeshCore,
  cells: readonly number[],
  x: number,
  y: number,
  z: number | undefined,
): number {
  if (cells.length === 1) return cells[0];
  const floors = cells.map((cell) => ({ cell, height: core.heightAt(cell, x, y) }));
  const gap = (height: number): number => (z === undefined ? 0 : Math.abs(height - z));
  return floors.sort((a, b) => gap(a.height) - gap(b.height) || b.height - a.height || a.cell - b.cell)[0].cell;
}

/**
 * A position on another ground, whose coordinates are those of the first plus (dx, dy); null if it has none there.
 * Overlapping tiles hold the same whole faces, so of several floors it is the one that has the position's own face,
 * even where two floors have one height. Failing that, it is the nearest in height.
 */
export function onSameFloor(from: Ground, position: Position, to: Ground, dx: number, dy: number): Position | null {
  const x = position.x + dx;
  const y = position.y + dy;
  const cells = cellsAt(to, x, y);
  if (cells.length < 2) return cells.length === 0 ? null : { x, y, cell: cells[0] };
  const z = heightAt(from, position.cell, position.x, position.y);
  const gaps = cells.map((cell) => Math.abs(heightAt(to, cell, x, y) - z));
  const least = Math.min(...gaps);
  const nearest = cells.filter((_, i) => gaps[i] === least);
  if (nearest.length === 1) return { x, y, cell: nearest[0] };
  const own = faceAt(from, position.cell, position.x, position.y);
  const isOwn = (face: number): boolean => faceContains(to.faces, face, x, y) && isCopy(from, own, to, face, dx, dy);
  const match = nearest.find((cell) => isOwn(faceAt(to, cell, x, y)) || facesOfCell(to, cell).some(isOwn));
  return { x, y, cell: match ?? nearest[0] };
}

function isCopy(from: Ground, face: number, to: Ground, copy: number, dx: number, dy: number): boolean {
  const offsets = [dx, dy, 0];
  for (let i = 0; i < 9; i++) {
    if (from.faces.corners[9 * face + i] + offsets[i % 3] !== to.faces.corners[9 * copy + i]) return false;
  }
  return true;
}
