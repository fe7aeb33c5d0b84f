// Polyanya .mesh, a stream of words. After "mesh", the version and the two counts:
//   version 2   vertex: x y n polygon…   polygon: n vertex… neighbour…            0-based; a wall is -1
//   version 3   vertex: x y              face: walkable n vertex… neighbour…      1-based; a wall is 0 or less
import { checkLimit, MAX_FACE_CORNERS, MAX_TRIANGLES } from "./limits.ts";
import { badLine, badMap } from "./map-error.ts";
import { linesOf, parseNumber } from "./text.ts";

export interface PolyanyaPolygon {
  readonly isWalkable: boolean;
  /** 0-based, like `neighbours`, which lists only those that can be walked into. */
  readonly corners: readonly number[];
  readonly neighbours: readonly number[];
}

export interface PolyanyaMesh {
  /** x, y pairs. */
  readonly points: number[];
  readonly polygons: readonly PolyanyaPolygon[];
}

class Words {
  readonly #lines: Iterator<[string, number]>;
  #words: string[] = [];
  line = 0;

  constructor(text: string) {
    this.#lines = linesOf(text);
  }

  next(): string | undefined {
    while (this.#words.length === 0) {
      const { done, value } = this.#lines.next();
      if (done) return undefined;
      this.#words = (value[0].split("#", 1)[0].match(/\S+/g) ?? []).reverse();
      this.line = value[1];
    }
    return this.#words.pop();
  }

  number(name: string): number {
    const word = this.next();
    if (word === undefined) throw badMap(`the file ends where ${name} should be`, { line: this.line });
    return parseNumber(word, this.line);
  }

  integer(name: string, min: number, max: number): number {
    const value = this.number(name);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw badLine(this.line, `${name} must be from ${min} to ${max}, not ${value}`, { value, min, max });
  }
}

export function readPolyanya(text: string): PolyanyaMesh {
  const words = new Words(text);
  words.next();
  const version = words.integer("the version", 2, 3);
  const base = version - 2;
  const vertexCount = words.integer("the number of vertices", 0, Number.MAX_SAFE_INTEGER);
  const polygonCount = words.integer("the number of polygons", 0, Number.MAX_SAFE_INTEGER);
  checkLimit("vertices", vertexCount, MAX_TRIANGLES);
  checkLimit("polygons", polygonCount, MAX_TRIANGLES);
  const points: number[] = [];
  while (points.length < 2 * vertexCount) {
    points.push(words.number("a vertex's x"), words.number("a vertex's y"));
    const around = version === 2 ? words.integer("the number of polygons at a vertex", 0, 2 * polygonCount) : 0;
    for (let i = 0; i < around; i++) words.integer("a polygon at a vertex", -1, polygonCount - 1);
  }
  const polygons: PolyanyaPolygon[] = [];
  while (polygons.length < polygonCount) {
    const isWalkable = version === 2 || words.integer("the walkable flag", 0, 1) === 1;
    const length = words.integer("the number of corners", 3, MAX_FACE_CORNERS);
    const corners = Array.from({ length }, () => words.integer("a corner", base, vertexCount - 1 + base) - base);
    const across = corners.map(() => words.integer("a neighbour", -polygonCount, polygonCount - 1 + base) - base);
    polygons.push({ isWalkable, corners, neighbours: across.filter((neighbour) => neighbour >= 0) });
  }
  if (words.next() !== undefined) throw badLine(words.line, `there is more after the ${polygonCount} polygons`);
  return { points, polygons };
}
