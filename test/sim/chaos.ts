// A seeded stream of every kind of command, good and bad. It is pure, so that it runs on every engine.
import { buildMeshAroundObstructionBoundaries, Shape } from "../../nav/index.ts";
import { Random } from "../../nav/math/random.ts";

export const CHAOS_OPTIONS = {
  shapes: { small: Shape.octagon(20), large: Shape.square(35), odd: Shape.polygon([-25, -10, 30, -20, 5, 30]) },
  contexts: { red: ["blue doors"], blue: ["red doors"] },
};

const rectangle = (x0, y0, x1, y1) => [x0, y0, x1, y0, x1, y1, x0, y1];

/** 4,000 by 3,000, mirrored about x = 0: a wall with three doors, and slanted blocks on both sides. */
export function mirroredMap() {
  const blocks = [
    [500, 300, 900, 200, 1000, 700],
    rectangle(1200, -900, 1500, -300),
    [400, -700, 700, -1100, 800, -600, 600, -500],
  ];
  const mirrored = blocks.map((block) => block.map((value, i) => (i % 2 ? value : -value)));
  const wall = [rectangle(-40, -1300, 40, -100), rectangle(-40, 100, 40, 1300)];
  return buildMeshAroundObstructionBoundaries([rectangle(-2000, -1500, 2000, 1500), ...wall, ...blocks, ...mirrored]);
}

/** Returns a function that gives the commands of each next tick, for a map of about the size of `mirroredMap`. */
export function chaos(seed, agentCount, [halfX, halfY] = [2000, 1500]) {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const spot = () => ({ x: random.between(-halfX, halfX), y: random.between(-halfY, halfY) });
  const agent = () => random.below(agentCount);
  const speed = () => pick([100, 1500, 3000, 3000, 6000, 30000]);
  const spawn = (id) => ({
    type: "spawn",
    id,
    shape: pick(["small", "small", "large", "odd"]),
    ...spot(),
    speed: speed(),
    avoid: random.below(4) > 0,
    priority: pick([0, 0, 0, 1]),
    ...pick([{}, { context: "red" }, { context: "blue" }]),
  });
  const crate = () => {
    const { x, y } = spot();
    const hook = [x, y, x + 300, y, x + 300, y + 200, x + 250, y + 200, x + 250, y + 50, x, y + 50];
    return {
      type: "placeObstacle",
      id: 3 + random.below(12),
      points: pick([rectangle(x, y, x + 120, y + 90), hook]),
      ...pick([{}, { z: 0 }]),
    };
  };
  const door = () => {
    const id = random.below(3);
    const [low, high] = [
      [-1500, -1300],
      [-100, 100],
      [1300, 1500],
    ][id];
    return {
      type: "placeObstacle",
      id,
      points: rectangle(-20, low, 20, high),
      ...pick([{}, { set: "red doors" }, { set: "blue doors" }]),
    };
  };
  const move = () => ({ type: "move", id: agent(), ...spot() });
  const kinds = [
    ...Array(8).fill(move),
    () => ({ type: "move", id: agent(), x: 1000, y: 1000 }),
    () => ({ type: "moveGroup", ids: [agent(), agent(), agent(), agent(), agent()], ...spot() }),
    () => ({ type: "follow", id: agent(), target: agent() }),
    () => ({ type: "slide", id: agent(), dx: random.between(-4000, 4000), dy: random.between(-4000, 4000) }),
    () => ({ type: pick(["stop", "hold", "despawn"]), id: agent() }),
    () => ({ type: "setSpeed", id: agent(), speed: pick([0, speed(), speed(), speed()]) }),
    () => ({ type: "setContext", id: agent(), context: pick(["red", "blue"]) }),
    () => spawn(agent()),
    () => spawn(agent()),
    () => pick([crate, door])(),
    () => ({ type: "removeObstacle", id: random.below(15) }),
    () =>
      pick([
        { type: "placeLink", id: random.below(3), from: spot(), to: spot(), ticks: random.between(1, 9), penalty: 200 },
        { type: "removeLink", id: random.below(3) },
      ]),
  ];
  let isFirst = true;
  return () => {
    if (!isFirst) return Array.from({ length: random.below(3) }, () => pick(kinds)());
    isFirst = false;
    return Array.from({ length: agentCount }, (_, id) => [spawn(id), { type: "move", id, ...spot() }]).flat();
  };
}
