// A scene as navstep sees it, built through the public calls.
import * as navstep from "../../nav/index.ts";
import type { Point } from "./exact.ts";
import type { Ground } from "./grounds.ts";
import { BadScene, extentOf, type Round, type Scene } from "./scenes.ts";
import { HEIGHT_RANGE, joinTriangles, wallsOf } from "./surface.ts";

function buildTiles(triangles: Point[][], tileSize: number) {
  const { minX, minY, maxX, maxY } = extentOf(triangles.flat());
  const [tilesInX, tilesInY] = [(maxX - minX) / tileSize, (maxY - minY) / tileSize];
  const bits = new Uint8Array(Math.ceil((tilesInX * tilesInY) / 8)).fill(255);
  for (const [[x, y]] of triangles) {
    const tile = (x - minX) / tileSize + ((y - minY) / tileSize) * tilesInX;
    bits[tile >> 3] &= ~(1 << (tile & 7));
  }
  return navstep.buildMeshAroundTiledObstructions(bits, { tilesInX, tilesInY, tileSize, originX: minX, originY: minY });
}

function buildBoundaries(triangles: Point[][]) {
  const next = new Map(wallsOf(joinTriangles(triangles)).map(({ ends }) => [`${ends[0]}`, ends[1]]));
  const loops: number[][] = [];
  for (const first of next.keys()) {
    const loop: number[] = [];
    for (let key = first; next.has(key); ) {
      const point = next.get(key);
      loop.push(point[0], point[1]);
      next.delete(key);
      key = `${point}`;
    }
    loops.push(loop);
  }
  return navstep.buildMeshAroundObstructionBoundaries(loops);
}

function build({ builder, size, triangles }: Ground, [dx, dy]: Point) {
  const moved = triangles.map((corners) => corners.map(([x, y, z]): Point => [x + dx, y + dy, z]));
  if (builder === "tiles") return buildTiles(moved, size);
  if (builder === "boundaries") return buildBoundaries(moved);
  const onWarning = ({ code, message }) => {
    if (code === "t-junctions") throw new BadScene(message);
  };
  return navstep.buildMeshFromTriangles(
    { vertices: moved.flat(2), indices: moved.flat().map((_, i) => i) },
    { onWarning },
  );
}

export class Subject {
  readonly mesh: navstep.Mesh;
  readonly shape: navstep.Shape;
  readonly context: navstep.CollisionContext;
  readonly #offset: Point;
  readonly #holders;
  readonly #agents = new Map<
    number,
    { agent: navstep.Agent; holder: navstep.CollisionContext | navstep.ObstacleSet }
  >();

  constructor({ ground, shape, offset, index }: Scene) {
    const built = build(ground, offset);
    this.mesh = index === "fastest" ? built : navstep.Mesh.fromGround(built.core.ground, index);
    this.shape = navstep.Shape.polygon(shape.flat());
    this.context = this.mesh.newContext();
    this.#offset = offset;
    const sets = { set: this.mesh.newObstacleSet(), preprocessed: this.mesh.newPreprocessedObstacleSet() };
    for (const set of Object.values(sets)) this.context.addObstacleSet(set);
    this.#holders = { context: this.context, ...sets };
  }

  positionOf([x, y, z]: Point): navstep.Position {
    const position = this.mesh.positionNear3DPoint(x + this.#offset[0], y + this.#offset[1], z, 0, HEIGHT_RANGE);
    if (!position) throw new Error(`finds no ground at ${[x, y, z]}`);
    return position;
  }

  pointOf(position: navstep.Position): Point {
    return [position.x - this.#offset[0], position.y - this.#offset[1], this.mesh.heightAtPosition(position)];
  }

  /** Changes the context into the round's. */
  enter({ obstacles, links, bounds }: Round): void {
    for (const [id, { agent, holder }] of this.#agents) {
      if (obstacles.some((obstacle) => obstacle.id === id)) continue;
      holder.removeAgent(agent);
      this.#agents.delete(id);
    }
    for (const obstacle of obstacles) this.#place(obstacle);

    const linkOwners = [this.context, this.mesh];
    for (const owner of linkOwners) for (const link of owner.getLinks()) owner.removeLink(link);
    for (const [i, { from, to, penalty }] of links.entries()) {
      linkOwners[i % 2].addLink(this.positionOf(from), this.positionOf(to), penalty);
    }

    const [dx, dy] = this.#offset;
    this.context.setQueryBounds(
      bounds && { minX: bounds.minX + dx, minY: bounds.minY + dy, maxX: bounds.maxX + dx, maxY: bounds.maxY + dy },
    );
  }

  #place({ id, outline, origin, heldBy, everyFloor }: Round["obstacles"][number]): void {
    const position = this.positionOf(origin);
    if (this.#agents.has(id)) {
      if (!everyFloor) this.#agents.get(id).agent.moveTo(position);
      return;
    }
    const agent = everyFloor
      ? this.mesh.placeLargeStatic2DObstacle(outline.flatMap(([x, y]) => [position.x + x, position.y + y]))
      : this.mesh.placeAgent(navstep.Shape.polygon(outline.flat()), position);
    this.#holders[heldBy].addAgent(agent);
    this.#agents.set(id, { agent, holder: this.#holders[heldBy] });
  }
}
