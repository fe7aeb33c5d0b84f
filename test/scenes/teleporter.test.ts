import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildMeshFromTriangles, Mesh, Shape } from "../../nav/index.ts";
import { quad, soupOf } from "../build/soups.ts";
import { at, contextOf, refuses, room, route, walk, xy } from "../mesh/stages.ts";

const shape = Shape.square(20);
const FAR = 1_000_000_000;

function hall() {
  const mesh = room(10_000, 1000);
  const link = mesh.addLink(at(mesh, 100, 500), at(mesh, 9500, 500), 50);
  return { mesh, link, agent: mesh.placeAgent(shape, at(mesh, 1000, 500)), goal: at(mesh, 9000, 500) };
}

test("a cheap link behind the agent is chosen, one way only, and is saved with the mesh", () => {
  const { mesh, link, agent, goal } = hall();
  for (const map of [mesh, Mesh.load(mesh.save())]) {
    const path = map.findShortestPath(shape, agent.position, goal);
    assert.equal(route(path), [
      [1000, 500],
      [100, 500],
      [9500, 500],
      [9000, 500],
    ]);
    assert.equal([path.cost, path.getLength(), path.getLinks()[0].index], [1450, 1400, 1]);
    assert.is(map.findShortestPath(shape, goal, agent.position).points.length, 2);
  }
  link.enabled = false;
  assert.is(Mesh.load(mesh.save()).findShortestPath(shape, agent.position, goal).points.length, 2);
});

test("advancing stops on the entry, then lands on the exit, even inside an obstacle", () => {
  const { mesh, link, agent, goal } = hall();
  const path = agent.findShortestPathTo(goal);
  const context = contextOf(mesh, mesh.placeAgent(Shape.square(100), link.exit));
  const step = () => [agent.advanceAlongPath(path, FAR, context).link, agent.position.x, path.getLinks().length];
  assert.equal(
    [step(), step(), step()],
    [
      [link, 100, 1],
      [null, 9500, 0],
      [null, 9000, 0],
    ],
  );
});

test("a link with an obstructed end, or one that is closed, is not planned", () => {
  const { mesh, link, agent, goal } = hall();
  const usesLink = (context) => agent.findShortestPathTo(goal, context).getLinks().length === 1;
  for (const end of [link.entry, link.exit]) assert.not(usesLink(contextOf(mesh, mesh.placeAgent(shape, end))));
  const [ours, theirs] = [mesh.newContext(), mesh.newContext()];
  theirs.setLinkEnabled(link, false);
  assert.equal([usesLink(ours), usesLink(theirs)], [true, false]);
  mesh.removeLink(link);
  theirs.addLink(link.entry, link.exit, 50);
  assert.equal([usesLink(null), usesLink(ours), usesLink(theirs)], [false, false, true]);
  ours.addLink(at(mesh, 5, 500), link.exit, 0);
  assert.not(usesLink(ours));
  refuses(() => mesh.removeLink(link), "unknown-link");
  refuses(() => ours.setLinkEnabled(theirs.getLinks()[0], true), "unknown-link");
  refuses(() => mesh.addLink(link.entry, link.exit, -1), "out-of-range");
  refuses(() => Object.assign(link, { enabled: 0 }), "wrong-type");
});

test("a lift with three stops", () => {
  const mesh = buildMeshFromTriangles(soupOf(...[0, 300, 600].map((z) => quad(0, 0, 1000, 1000, z))));
  const stops = [0, 300, 600].map((z) => at(mesh, 900, 900, z));
  for (const [from, to] of [
    [0, 1],
    [1, 2],
    [2, 1],
    [1, 0],
  ])
    mesh.addLink(stops[from], stops[to], 100);
  for (const [from, to, floors] of [
    [0, 600, [0, 300, 600]],
    [600, 300, [600, 300]],
  ]) {
    const agent = mesh.placeAgent(shape, at(mesh, 100, 100, from));
    const trail = walk(agent, agent.findShortestPathTo(at(mesh, 100, 100, to)), 50_000);
    assert.equal(
      [[...new Set(trail.map((position) => mesh.heightAtPosition(position)))], xy(agent.position)],
      [floors, [100, 100]],
    );
  }
  const onward = mesh.findShortestPath(shape, stops[0], stops[2]);
  assert.equal([onward.points, onward.cost], [stops, 200]);
});

test("a link removed while in use is still crossed, and one closed beforehand holds the agent on its entry", () => {
  const { mesh, link, agent, goal } = hall();
  const path = agent.findShortestPathTo(goal);
  const step = () => [agent.advanceAlongPath(path, FAR).linkClosed, agent.position.x];
  link.enabled = false;
  assert.equal(
    [step(), step()],
    [
      [true, 100],
      [true, 100],
    ],
  );
  link.enabled = true;
  assert.equal(step(), [false, 100]);
  mesh.removeLink(link);
  assert.equal(
    [step(), step()],
    [
      [false, 9500],
      [false, 9000],
    ],
  );
});

test.run();
