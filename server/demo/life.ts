// The townsfolk and the doors. What they do follows from the simulation alone, so a resumed room just carries on.
import { Random } from "../../nav/math/random.ts";
import { SUBUNITS } from "../../nav/math/units.ts";
import type { Command } from "../../nav/sim/commands.ts";
import type { Simulation } from "../../nav/sim/simulation.ts";
import type { Town } from "./town.ts";

const PEOPLE = 54;
const CARTS = 6;
/** Each door is shut for a part of this time, and the two of a garden never together. */
const DOOR_SECONDS = 14;
const SHUT_SHARE = 0.4;

export function speedOf(centimetresPerSecond: number, tickRate: number): number {
  return Math.ceil((centimetresPerSecond * SUBUNITS) / tickRate);
}

export function populate({ places, stops }: Town, tickRate: number): Command[] {
  const random = new Random(1);
  const spawn = (id: number): Command => {
    const isCart = id >= PEOPLE;
    const spot = isCart
      ? stops[Math.floor(((id - PEOPLE) * stops.length) / CARTS)]
      : places[Math.floor((id * places.length) / PEOPLE)];
    const speed = speedOf(isCart ? 150 : random.between(130, 220), tickRate);
    return { type: "spawn", id, shape: isCart ? "cart" : "person", ...spot, speed, priority: isCart ? 1 : 0 };
  };
  return Array.from({ length: PEOPLE + CARTS }, (_, id) => spawn(id));
}

function errands({ places, stops }: Town, simulation: Simulation, tickRate: number): Command[] {
  const random = new Random(simulation.tick);
  const commands: Command[] = [];
  for (let id = 0; id < PEOPLE + CARTS; id++) {
    // An idle agent sets off after a second or so.
    if (random.below(tickRate) > 0 || simulation.agent(id)?.status !== "idle") continue;
    const choices = id < PEOPLE ? places : stops;
    commands.push({ type: "move", id, ...choices[random.below(choices.length)] });
  }
  return commands;
}

/** A door's id is its place in the town's list. */
function doorChanges({ doors }: Town, simulation: Simulation, tickRate: number): Command[] {
  return doors.flatMap((points, id): Command[] => {
    const phase = (simulation.tick / (DOOR_SECONDS * tickRate) + id / 2 + Math.floor(id / 2) / 4) % 1;
    const isShut = simulation.obstacle(id) !== undefined;
    if (isShut === phase < SHUT_SHARE) return [];
    return [isShut ? { type: "removeObstacle", id } : { type: "placeObstacle", id, points, set: "doors" }];
  });
}

export function live(town: Town, simulation: Simulation, tickRate: number): Command[] {
  return [...doorChanges(town, simulation, tickRate), ...errands(town, simulation, tickRate)];
}
