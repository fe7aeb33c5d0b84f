// Cuts a scene down to what a disagreement needs.
import { compare } from "./compare.ts";
import { BadScene, type Scene } from "./scenes.ts";

/** The list with each run of items left out, long runs first. */
function* shorter<T>(items: readonly T[], leastRun = 1): Generator<T[]> {
  for (const run of [16, 4, 1].map((count) => count * leastRun).filter((count) => count <= items.length)) {
    for (let first = 0; first < items.length; first += run) yield items.toSpliced(first, run);
  }
}

function* simpler(scene: Scene): Generator<Scene> {
  const { ground, rounds, offset } = scene;
  for (const fewer of shorter(rounds)) yield { ...scene, rounds: fewer };
  for (const [i, round] of rounds.entries()) {
    const changed = (change) => ({ ...scene, rounds: rounds.with(i, { ...round, ...change }) });
    for (const list of ["queries", "obstacles", "links"]) {
      for (const fewer of shorter(round[list])) yield changed({ [list]: fewer });
    }
    if (round.bounds) yield changed({ bounds: null });
    if (round.obstacles.some(({ heldBy }) => heldBy !== "context")) {
      yield changed({ obstacles: round.obstacles.map((obstacle) => ({ ...obstacle, heldBy: "context" })) });
    }
  }
  if (offset[0] || offset[1]) yield { ...scene, offset: [0, 0] };
  // Taking triangles away can make boundaries touch, which only the builder of triangles allows.
  const builder = ground.builder === "tiles" ? "tiles" : "triangles";
  for (const triangles of shorter(ground.triangles, builder === "tiles" ? 2 : 1)) {
    if (triangles.length > 0) yield { ...scene, ground: { ...ground, builder, triangles } };
  }
}

export function shrink(scene: Scene): Scene {
  const { kind } = compare(scene);
  const stillDisagrees = (candidate: Scene) => {
    try {
      return compare(candidate)?.kind === kind;
    } catch (error) {
      if (error instanceof BadScene) return false;
      throw error;
    }
  };
  for (let smallest = scene; ; ) {
    const next = simpler(smallest).find(stillDisagrees);
    if (!next) return smallest;
    smallest = next;
  }
}
