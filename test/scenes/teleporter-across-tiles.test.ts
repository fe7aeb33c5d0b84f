import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  buildMeshAroundObstructionBoundaries,
  buildMeshFromTriangles,
  Federation,
  findWorldPath,
  Shape,
} from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";
import { Trip } from "../federation/worlds.ts";
import { box } from "../support/box.ts";

const shape = Shape.octagon(30);
const TILES = { tileStep: 1000, overlap: 150 };
const road = () => buildMeshAroundObstructionBoundaries([box(0, 0, 9000, 2000)]);
const federation = Federation.fromMesh(road(), TILES);
const [HOME, AWAY] = [
  { x: 2200, y: 500 },
  { x: 7500, y: 500 },
];
const teleporter = {
  type: "placeLink",
  id: 4_000_000_000,
  from: { x: 900, y: 500 },
  to: { x: 7200, y: 500 },
  penalty: 100,
  ticks: 10,
};
const linksTaken = ({ events }) => events.filter(({ type }) => type === "linkReached").map(({ link }) => link);

test("a cheap link that starts behind the agent is chosen, one way only", () => {
  const trip = new Trip(federation, shape, HOME);
  trip.step(teleporter);
  assert.equal([trip.go(AWAY), trip.go(HOME)], ["arrived", "arrived"]);
  assert.equal(linksTaken(trip), [teleporter.id]);
  assert.is(Math.round(trip.walked), 1300 + 6300 + 300 + 5300);
});

test("a link that costs more than the walk, or has an obstructed end, is left alone", () => {
  const blocked = [teleporter.from, teleporter.to].map(({ x, y }) => [
    teleporter,
    { type: "placeObstacle", id: 0, points: box(x - 9, y - 9, x + 9, y + 9) },
  ]);
  for (const commands of [[{ ...teleporter, penalty: 3750 }], ...blocked]) {
    const trip = new Trip(federation, shape, HOME);
    trip.step(...commands);
    assert.is(trip.go(AWAY), "arrived");
    assert.equal(linksTaken(trip), []);
  }
});

test("a lift with three stops joins floors that have no other way", () => {
  const tower = buildMeshFromTriangles(soupOf(...[0, 300, 600].map((z) => quad(0, 0, 4000, 2000, z))));
  const stop = (floor) => ({ x: 3000, y: 1000, z: 300 * floor });
  const rides = [
    [0, 1],
    [1, 2],
    [2, 1],
    [1, 0],
  ];
  const trip = new Trip(Federation.fromMesh(tower, TILES), shape, { x: 200, y: 200, z: 0 });
  assert.is(trip.go({ x: 200, y: 200, z: 600 }), "unreachable");
  trip.step(...rides.map(([from, to], id) => ({ type: "placeLink", id, from: stop(from), to: stop(to), penalty: 50 })));
  for (const z of [600, 300]) {
    assert.is(trip.go({ x: 200, y: 200, z }), "arrived");
    assert.equal(trip.trail.at(-1), { x: 200, y: 200, z });
  }
  assert.equal(linksTaken(trip), [0, 1, 2]);
});

test("a link removed on the way to it is given up; one removed in use still lands its agent", () => {
  for (const [ticks, taken] of [
    [1, 0],
    [22, 0],
    [30, 1],
  ]) {
    const trip = new Trip(federation, shape, HOME);
    trip.step(teleporter, { type: "move", id: 0, ...AWAY });
    for (let tick = 0; tick < ticks; tick++) trip.step();
    assert.is(trip.finish({ type: "removeLink", id: teleporter.id }), "arrived");
    assert.is(linksTaken(trip).length, taken);
    assert.equal(trip.trail.at(-1), { ...AWAY, z: 0 });
  }
});

test("a mesh's own links are cut and saved with it", () => {
  const mesh = road();
  const at = ({ x, y }) => mesh.positionNear3DPoint(x, y, 0, 0, 0);
  mesh.addLink(at(teleporter.from), at(teleporter.to), 100);
  mesh.addLink(at(AWAY), at(HOME), 0).enabled = false;
  const loaded = Federation.load(Federation.fromMesh(mesh, TILES).save());
  const { points, links, length } = findWorldPath(loaded, shape, HOME, AWAY);
  assert.equal([length, links.map((i) => [points[i].x, points[i + 1].x])], [1600, [[900, 7200]]]);
  assert.is(findWorldPath(loaded, shape, AWAY, HOME).length, 5300);
});

test.run();
