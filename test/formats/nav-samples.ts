import { buildMeshFromTriangles, Shape } from "../../nav/index.ts";

export const SHAPE = Shape.polygon([-20, -10, 30, -15, 5, 25]);

/** A yard of 5 by 4 squares with two pillars, and a deck over its corner, with one of all that a file can hold. */
export function furnishedMesh() {
  const squares = [{ x: 0, y: 0, z: 300, section: 1 }];
  for (let i = 0; i < 20; i++)
    if (i !== 6 && i !== 13) squares.push({ x: i % 5, y: Math.floor(i / 5), z: 0, section: 0 });
  const mesh = buildMeshFromTriangles({
    vertices: squares.flatMap(({ x, y, z }) =>
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ].flatMap(([u, v]) => [200 * (x + u), 200 * (y + v), z + 10 * (x + u)]),
    ),
    indices: squares.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * i + corner)),
    sections: squares.flatMap(({ section }) => [section, section]),
    surfaces: squares.flatMap(({ x }) => [x, x]),
  });
  const at = (x, y, z) => mesh.positionNear3DPoint(x, y, z, 0, 100);
  mesh.addAnchor("Tür <1>", at(900, 700, 0));
  mesh.addAnchor("__proto__", at(100, 100, 300));
  mesh.addLink(at(100, 700, 0), at(100, 100, 300), 50);
  mesh.addLink(at(100, 100, 300), at(900, 100, 0), 7).enabled = false;
  mesh.setTerrain(1);
  const context = mesh.newContext();
  context.addAgent(mesh.placeAgent(Shape.square(30), at(500, 400, 0)));
  context.addAgent(mesh.placeLargeStatic2DObstacle([700, 100, 800, 100, 750, 150, 800, 200, 700, 200]));
  mesh.burnContextIntoMesh(context);
  mesh.prepare(SHAPE);
  return mesh;
}

/** Uses every part of a mesh, and returns the answers. */
export function answersOf(mesh) {
  const places = [0, 1, 2, 3, 4, 5].map((seed) => mesh.generateRandomPosition(seed)).filter(Boolean);
  places.push(...mesh.getAnchorNames().map((name) => mesh.retrieveAnchor(name)));
  return {
    borders: mesh.findBorders(),
    heights: places.map((place) => mesh.heightAtPosition(place)),
    closest: places.map((place) => mesh.findClosestUnobstructedPosition(SHAPE, place, 300)),
    lines: places.map((place) => mesh.testLineCollision(SHAPE, places[0], place)),
    paths: places.flatMap((from) => places.map((to) => mesh.findShortestPath(SHAPE, from, to)?.points ?? null)),
  };
}
