import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { getVersionAttributes, Mesh, Shape } from "../../nav/index.ts";
import { readContainer, writeContainer } from "../../nav/math/container.ts";
import { MESH_FORMAT } from "../../nav/mesh/nav-file.ts";
import { box } from "../support/box.ts";
import { Skip } from "../support/needs.ts";
import { at, contextOf, refuses, room } from "./stages.ts";

function chain() {
  const [mesh, shape] = [room(100, 100), Shape.square(5)];
  const [agent, set, context] = [mesh.placeAgent(shape, at(mesh, 50, 50)), mesh.newObstacleSet(), mesh.newContext()];
  set.addAgent(agent);
  context.addObstacleSet(set);
  return { mesh, shape, agent, set, context };
}

async function areCollected(references) {
  if (!globalThis.gc) throw new Skip("needs --expose-gc");
  for (let round = 0; round < 3; round++) await setImmediate().then(() => globalThis.gc());
  return references.map((reference) => reference.deref() === undefined);
}

test("objects keep alive what they depend on, and say what holds them", () => {
  const { mesh, shape, agent, set, context } = chain();
  const probe = mesh.placeAgent(shape, at(mesh, 55, 55));
  assert.equal(mesh.getRefs(), { external: 1, Agent: 2, CollisionContext: 1, ObstacleSet: 1 });
  for (const object of [mesh, shape, agent, set]) object.release();
  assert.ok(probe.testCollision(context));
  assert.equal([agent.getRefs(), set.hasRefs(), context.hasRefs()], [{ external: 0, ObstacleSet: 1 }, true, false]);
  context.release();
  assert.equal(
    [mesh.getRefs(), shape.getRefs()],
    [
      { external: 0, Agent: 1 },
      { external: 0, Agent: 1 },
    ],
  );
  probe.release();
  assert.equal(
    [mesh, shape, agent, set].map((object) => object.hasRefs()),
    [false, false, false, false],
  );
  refuses(() => mesh.addExternalRef(), "released");
});

test("references are counted, and one that is still held can be taken up again", () => {
  const { mesh, agent, context } = chain();
  context.addExternalRef();
  assert.ok(context.hasRefs());
  context.release();
  agent.release();
  const [found] = mesh.getAllAgentsOverlapped(Shape.square(1), at(mesh, 50, 50), context);
  refuses(() => found.position, "released");
  found.addExternalRef();
  assert.is(found.position.x, 50);
});

test("every call on a released object, or with one, is refused", () => {
  const { mesh, shape, agent, set, context } = chain();
  const position = agent.position;
  const [path, search] = [agent.findShortestPathTo(position), agent.startPathSearch(position)];
  const [spare, spareSearch] = [agent.findShortestPathTo(position), agent.startPathSearch(position)];
  const internal = /^(constructor|kind|free|core|obstacle|isAt|standAt|prepared|advance|routeLeft)$/;
  const releaseAndTry = (object) => {
    object[Symbol.dispose]();
    object[Symbol.dispose]();
    refuses(() => object.release(), "released");
    for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(object)).filter((key) => !internal.test(key))) {
      const call = () => object[name](name === "placeAgent" ? Shape.square(1) : undefined);
      assert.throws(call, (error) => error.code === "released", `${object.kind}.${name}`);
    }
  };
  for (const object of [path, search, context, set]) releaseAndTry(object);
  refuses(() => agent.advanceAlongPath(path, 1), "released");
  refuses(() => agent.testCollision(context), "released");
  for (const object of [agent, shape]) releaseAndTry(object);
  refuses(() => mesh.newContext().release() ?? mesh.testPointCollision(shape, position), "released");
  releaseAndTry(mesh);
  refuses(() => spare.advanceAlong(1), "released");
  refuses(() => spareSearch.run(1), "released");
});

test("a released mesh frees its ground though the caller keeps every handle", async () => {
  const objects = chain();
  const ground = new WeakRef(objects.mesh.core.ground);
  const path = objects.mesh.findShortestPath(
    objects.shape,
    at(objects.mesh, 9, 9),
    at(objects.mesh, 91, 91),
    objects.context,
  );
  path.advanceAlong(100, objects.context);
  for (const object of [...Object.values(objects), path]) object.release();
  assert.equal(await areCollected([ground]), [true]);
  assert.not(objects.mesh.hasRefs() || path.hasRefs());
});

test("contexts and agents that are never released are collected, while the mesh lives on", async () => {
  const { mesh, shape, agent, context } = chain();
  const references = (() => {
    const passing = mesh.placeAgent(shape, at(mesh, 20, 20));
    const scratch = contextOf(mesh, agent, passing);
    passing.moveTo(at(mesh, 30, 30));
    mesh.findShortestPath(shape, at(mesh, 9, 9), at(mesh, 91, 91), scratch);
    return [new WeakRef(passing), new WeakRef(scratch)];
  })();
  mesh.findShortestPath(shape, at(mesh, 9, 9), at(mesh, 91, 91), context);
  assert.equal(await areCollected(references), [true, true]);
});

test("the version attributes name this release", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  assert.equal(getVersionAttributes(), { release: version, meshFormat: 1, preparationFormat: 1 });
});

test("what is saved depends on prepare and not on queries, and a foreign preparation is noticed", () => {
  const [mesh, shape] = [room(100, 100, box(40, 40, 60, 60)), Shape.square(5)];
  const bare = mesh.save();
  mesh.findShortestPath(shape, at(mesh, 9, 9), at(mesh, 91, 91));
  assert.equal(mesh.save(), bare);
  mesh.prepare(shape);
  const prepared = mesh.save();
  assert.ok(prepared.length > bare.length);
  assert.equal(
    [mesh.save({ shapes: [] }), Mesh.load(prepared).save(), Mesh.load(bare).save({ shapes: [shape, shape] })],
    [bare, prepared, prepared],
  );

  const { meta, sections } = readContainer(MESH_FORMAT, prepared);
  for (const [name, section] of sections) if (name.endsWith("stamp")) section[0]++;
  const foreign = writeContainer(MESH_FORMAT, meta, Object.fromEntries(sections));
  assert.equal(
    [prepared, foreign].map((bytes) => Mesh.isPreparationCompatible(bytes)),
    [true, false],
  );
  const warnings = [];
  assert.equal(
    Mesh.load(foreign, { onWarning: (warning) => warnings.push(warning) }).save({ shapes: [shape] }),
    prepared,
  );
  assert.is(warnings.length, 1);
  refuses(() => mesh.save({ shape }), "unknown-option");
  refuses(() => Mesh.load(bare, { onWarning: 1 }), "wrong-type");
});

test.run();
