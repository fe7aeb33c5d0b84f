import { translate as translateConvex } from "../collision/convex.ts";
import { Obstacle } from "../collision/obstacle.ts";
import { BoxTree } from "../ground/box-tree.ts";
import { createGround } from "../ground/create-ground.ts";
import type { Ground, Position } from "../ground/ground.ts";
import { boundsMeet, expand, intersection, isWithin } from "../math/bounds.ts";
import type { Bounds } from "../math/units.ts";
import type { MeshCore } from "../mesh/mesh-core.ts";
import { type Place, type PlacedLink, placeOf } from "./atlas.ts";
import { copyFaces, faceBounds, faceMeets } from "./cut-faces.ts";
import { onSameFloor } from "./same-floor.ts";
import { bareTile, type TileContents } from "./tile-piece.ts";
import type { Tiling } from "./tiling.ts";

/** Cuts the tiles out of a world mesh, with its burnt obstacles, anchors and links. */
export class MeshCutter {
  readonly #core: MeshCore;
  readonly #tiling: Tiling;
  readonly #tree: BoxTree;

  constructor(core: MeshCore, tiling: Tiling) {
    this.#core = core;
    this.#tiling = tiling;
    const { corners, sections } = core.ground.faces;
    const boxes = new Int32Array(4 * sections.length);
    for (const face of sections.keys()) {
      const { minX, minY, maxX, maxY } = faceBounds(corners, face);
      boxes.set([minX, minY, maxX, maxY], 4 * face);
    }
    this.#tree = new BoxTree(boxes);
  }

  contents(tile: number): TileContents | null {
    const ground = this.#ground(tile);
    if (ground === null) return null;
    const tiling = this.#tiling;
    const burnt = this.#burntIn(tile).map(({ parts, root }) => {
      const moved = parts.map((part) => translateConvex(part, -tiling.originX(tile), -tiling.originY(tile)));
      return new Obstacle(moved, root && this.#positionIn(tile, ground, root), null);
    });
    const anchors = [...this.#core.anchors]
      .filter(([, { x, y }]) => isWithin(tiling.represented(tile), x, y))
      .map(([name, position]) => ({ name, position: this.#positionIn(tile, ground, position) }));
    return { ...bareTile(ground), burnt, anchors, terrain: [...this.#core.terrain.keys()] };
  }

  /** Those that are enabled. */
  links(): PlacedLink[] {
    const grounds = new Map<number, Ground | null>();
    const place = (position: Position): Place => {
      const tile = this.#tiling.tileAt(position.x, position.y);
      if (!grounds.has(tile)) grounds.set(tile, this.#ground(tile));
      return placeOf(tile, this.#positionIn(tile, grounds.get(tile) as Ground, position));
    };
    return this.#core.links
      .enabled()
      .map(({ entry, exit, penalty }) => ({ entry: place(entry), exit: place(exit), penalty }));
  }

  #burntIn(tile: number): Obstacle[] {
    const represented = this.#tiling.represented(tile);
    return this.#core.burntIndexes
      .flatMap((index) => index.within(represented))
      .filter((obstacle) => boundsMeet(obstacle, this.#tiling.bounds));
  }

  /** A tile also keeps all the ground that its rooted obstacles can cover, so that each floods just as it did. */
  #ground(tile: number): Ground | null {
    const tiling = this.#tiling;
    const rooted = this.#burntIn(tile).filter(({ root }) => root !== null);
    const regions = [tiling.represented(tile), ...rooted.map((obstacle) => expand(obstacle, tiling.overlap))];
    const kept = new Set(regions.flatMap((region) => this.#facesMeeting(intersection(region, tiling.bounds))));
    const { faces } = this.#core.ground;
    const copy = copyFaces(
      faces,
      [...kept].sort((a, b) => a - b),
      -tiling.originX(tile),
      -tiling.originY(tile),
    );
    return copy && createGround(copy);
  }

  #facesMeeting(bounds: Bounds): number[] {
    const near: number[] = [];
    this.#tree.find(bounds.minX, bounds.minY, bounds.maxX, bounds.maxY, near, (all, face) => all.push(face) < 0);
    return near.filter((face) => faceMeets(this.#core.ground.faces.corners, face, bounds));
  }

  /** The tile must have kept the ground at that position. */
  #positionIn(tile: number, ground: Ground, position: Position): Position {
    const tiling = this.#tiling;
    return onSameFloor(this.#core.ground, position, ground, -tiling.originX(tile), -tiling.originY(tile)) as Position;
  }
}
