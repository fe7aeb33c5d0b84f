import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadTriangles } from "../../formats/load-triangles.ts";
import {
  buildMeshAroundObstructionBoundaries,
  buildMeshAroundTiledObstructions,
  buildMeshByCopyingConnectedGround,
  buildMeshFromTriangles,
  Shape,
} from "../../nav/index.ts";
import { corpus } from "../support/needs.ts";
import { refusal } from "../support/refusal.ts";
import { validateGround } from "../support/validate-ground.ts";
import { mended, quad, soupOf } from "./soups.ts";

const at = (mesh, x, y, z = 0) => mesh.positionNear3DPoint(x, y, z, 0, 20);

test("the 2D builders give the same walls for the same map", () => {
  const tiled = buildMeshAroundTiledObstructions([0b10000, 0], { tilesInX: 3, tilesInY: 3, tileSize: 10 });
  const bounded = buildMeshAroundObstructionBoundaries([
    [0, 0, 30, 0, 30, 30, 0, 30],
    [10, 10, 20, 10, 20, 20, 10, 20],
  ]);
  const paths = [tiled, bounded].map((mesh) =>
    mesh.findShortestPath(Shape.square(2), at(mesh, 5, 12), at(mesh, 25, 12)).points.map(({ x, y }) => [x, y]),
  );
  assert.equal(
    paths,
    Array(2).fill([
      [5, 12],
      [8, 8],
      [22, 8],
      [25, 12],
    ]),
  );
  assert.is(buildMeshAroundTiledObstructions([1], { tilesInX: 1, tilesInY: 1, tileSize: 10 }), null);
});

test("a copy of connected ground keeps one piece, with its labels and what stands on it", () => {
  const soup = soupOf(quad(0, 0, 200, 100), quad(0, 0, 100, 100, 300), quad(100, 0, 200, 100, 318));
  const mesh = buildMeshFromTriangles({ ...soup, sections: [1, 1, 2, 2, 3, 3] });
  const [below, above, beyond] = [at(mesh, 20, 50), at(mesh, 20, 50, 300), at(mesh, 180, 50, 318)];
  mesh.addAnchor("below", below);
  mesh.addAnchor("beyond", beyond);
  mesh.addLink(below, above, 5);
  mesh.addLink(above, beyond, 7).enabled = false;
  const context = mesh.newContext();
  for (const place of [at(mesh, 60, 50), at(mesh, 140, 50, 318)])
    context.addAgent(mesh.placeAgent(Shape.square(10), place));
  mesh.burnContextIntoMesh(context);

  const copy = buildMeshByCopyingConnectedGround(mesh, above);
  assert.equal([...validateGround(copy.core.ground).faces.sections], [2, 2, 3, 3]);
  assert.equal(
    [at(copy, 20, 50), copy.getAnchorNames(), copy.heightAtPosition(copy.retrieveAnchor("beyond"))],
    [null, ["beyond"], 318],
  );
  assert.equal(
    copy.getLinks().map(({ penalty, enabled }) => [penalty, enabled]),
    [[7, false]],
  );
  assert.equal(
    [60, 140].map((x) => copy.testPointCollision(Shape.square(1), at(copy, x, 50, 310))),
    [false, true],
  );
  assert.is(refusal(() => buildMeshByCopyingConnectedGround(mesh, { x: 999, y: 0, cell: 0 })).code, "bad-position");
  assert.is(refusal(() => buildMeshByCopyingConnectedGround({}, above)).code, "wrong-type");
});

test("the public navmeshes need no mending, and their islands do not depend on the scale", async () => {
  for (const [file, expected] of [
    ["threepf-level.nav.glb", 24],
    ["threepf-level.nav.obj", 24],
    ["yuka-house.nav.glb", 1],
  ]) {
    for (const scale of [100, 1000]) {
      const { islands, codes } = mended(await loadTriangles(corpus("levels", file), { scale }), {
        weld: 1,
        stepHeight: scale / 2,
      });
      assert.equal([islands, codes], [expected, expected > 1 ? ["islands"] : []], `${file} at ${scale}`);
    }
  }
});

test.run();
