import type { Convex } from "../collision/convex.ts";
import { compareObstacles, Obstacle } from "../collision/obstacle.ts";
import type { ObstacleIndex } from "../collision/obstacle-index.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { faceAt, fineHeightAt, heightAt } from "../ground/height.ts";
import { checkInteger, wrongType } from "../math/check.ts";
import { floorDiv, roundDiv } from "../math/integer.ts";
import type { Attributes } from "../math/nav-error.ts";
import type { WarningHandler } from "../math/nav-warning.ts";
import { MAX_INT32, MIN_INT32, SUBUNITS } from "../math/units.ts";
import { INDEX_CHOICES, type IndexChoice, type PreparedShape } from "../search/prepared-shape.ts";
import { indexOf } from "./agent-group.ts";
import { LinkList } from "./link.ts";
import { MoveJournal } from "./move-journal.ts";
import { Preparations } from "./preparations.ts";
import type { Shape } from "./shape.ts";

/** Gives the height of a section's terrain, as an integer. It must give the same answer on every machine. */
export type TerrainCallback = (x: number, y: number) => number;

/** All that a mesh holds. None of it refers to an agent, a set or a context. */
export class MeshCore {
  readonly ground: Ground;
  index: IndexChoice;
  readonly links = new LinkList();
  readonly anchors = new Map<string, Position>();
  /** The sections that are terrain, each with its callback if it has one. */
  readonly terrain = new Map<number, TerrainCallback | null>();
  readonly moves = new MoveJournal();
  /** Rises whenever an obstacle on this mesh comes, goes or moves. */
  changes = 0;
  /** Numbers agents and sets, so that ties between equal ones go to the older. */
  nextSerial = 0;
  onWarning: WarningHandler | null = null;
  preparations: Preparations;
  /** The burnt obstacles, in one index or none. */
  burntIndexes: readonly ObstacleIndex[] = [];

  constructor(ground: Ground, index: IndexChoice) {
    this.ground = ground;
    this.index = index;
    this.preparations = new Preparations(ground, [], index);
  }

  /** In the order of `compareObstacles`, with no owners. */
  get burnt(): readonly Obstacle[] {
    return this.preparations.fixed;
  }

  /** Adds copies of the obstacles for good. What was prepared before is dropped. */
  burn(obstacles: readonly Obstacle[]): void {
    if (obstacles.length === 0) return;
    const burnt = [...this.burnt, ...obstacles.map(({ parts, root }) => new Obstacle(parts, root, null))]
      .sort(compareObstacles)
      .filter((obstacle, i, all) => i === 0 || compareObstacles(all[i - 1], obstacle) !== 0);
    this.setBurnt(burnt);
  }

  /** Takes the very objects, which must have no owners. */
  setBurnt(burnt: readonly Obstacle[]): void {
    this.preparations = new Preparations(this.ground, burnt, this.index);
    this.burntIndexes = burnt.length === 0 ? [] : [indexOf(burnt)];
    this.changes++;
  }

  setIndex(index: IndexChoice): void {
    if (!INDEX_CHOICES.includes(index)) throw wrongType("index", index, '"fastest", "light" or "none"');
    if (index !== this.index) this.preparations = new Preparations(this.ground, this.burnt, index);
    this.index = index;
  }

  /** Pays for a shape's preparation now, and marks it to be saved. */
  prepare(shape: Shape): void {
    const prepared = this.prepared(shape);
    prepared.prepare();
    this.preparations.adopt(prepared);
    const { labels, graph } = prepared.searched.parts;
    const built = labels ? "fastest" : graph ? "light" : "none";
    if (built === this.index) return;
    const message = `The map is too large for the ${this.index} path index, so this shape has "${built}"`;
    this.warn("index-lowered", message, { asked: this.index, built });
  }

  prepared(shape: Shape): PreparedShape {
    return this.preparations.get(shape);
  }

  /** Equal shapes share one polygon once they are prepared, and with it every cache. */
  convexOf(shape: Shape): Convex {
    return this.preparations.peek(shape)?.space.shape ?? shape.convex;
  }

  /** Honours terrain callbacks. */
  heightAt(cell: number, x: number, y: number): number {
    return this.#terrainHeight(cell, x, y) ?? heightAt(this.ground, cell, x, y);
  }

  /** In sub-units. On terrain it is interpolated between the callback's answers at the four points around. */
  fineHeightAt(cell: number, x: number, y: number, precisionX: number, precisionY: number): number {
    const callback = this.#callbackAt(cell, x, y);
    if (callback === null) return fineHeightAt(this.ground, cell, x, y, precisionX, precisionY);
    const left = x + floorDiv(precisionX, SUBUNITS);
    const low = y + floorDiv(precisionY, SUBUNITS);
    const partX = precisionX & (SUBUNITS - 1);
    const partY = precisionY & (SUBUNITS - 1);
    const sample = (dx: number, dy: number, weight: number): number =>
      weight === 0 ? 0 : weight * askTerrain(callback, left + dx, low + dy);
    const lowRow = sample(0, 0, (SUBUNITS - partX) * (SUBUNITS - partY)) + sample(1, 0, partX * (SUBUNITS - partY));
    return roundDiv(lowRow + sample(0, 1, (SUBUNITS - partX) * partY) + sample(1, 1, partX * partY), SUBUNITS);
  }

  get followsFaces(): boolean {
    return this.terrain.size === 0;
  }

  /** Whether a callback gives the heights on this face. */
  leavesPlane(face: number): boolean {
    return Boolean(this.terrain.get(this.ground.faces.sections[face]));
  }

  warn(code: string, message: string, attributes: Attributes): void {
    this.onWarning?.({ code, message, attributes });
  }

  #terrainHeight(cell: number, x: number, y: number): number | null {
    const callback = this.#callbackAt(cell, x, y);
    return callback === null ? null : askTerrain(callback, x, y);
  }

  #callbackAt(cell: number, x: number, y: number): TerrainCallback | null {
    if (this.terrain.size === 0) return null;
    return this.terrain.get(this.ground.faces.sections[faceAt(this.ground, cell, x, y)]) ?? null;
  }
}

function askTerrain(callback: TerrainCallback, x: number, y: number): number {
  return checkInteger("The terrain callback's result", callback(x, y), MIN_INT32, MAX_INT32);
}
