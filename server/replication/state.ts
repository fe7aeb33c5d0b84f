import { StateView } from "@colyseus/schema";
import type { Command } from "../../nav/sim/commands.ts";
import type { Hello } from "../../protocol/requests.ts";
import type { NavState } from "../../protocol/state.ts";
import type { Member } from "../member.ts";
import type { Settings } from "../options.ts";
import type { Step, World } from "../world.ts";
import { AgentMirror, type AgentSight } from "./agent-mirror.ts";
import { anchorsOf, type Point } from "./interest.ts";
import { ObstacleMirror, type ObstacleSight } from "./obstacle-mirror.ts";
import { PathFeed } from "./path-feed.ts";
import type { Replicator } from "./replicator.ts";

/** Each client's sight is worked out at least this often, a share of the clients in each tick. */
const LOOKS_PER_SECOND = 4;
/** Beyond that share, looking goes on while it is cheap, so that in a small room it happens on every tick. */
const SPARE_WORK = 5000;

const CHANGES_POPULATION: ReadonlySet<Command["type"]> = new Set([
  "spawn",
  "despawn",
  "placeObstacle",
  "removeObstacle",
]);

interface Sight extends AgentSight, ObstacleSight {
  /** The `#population` at the last look. */
  population: number;
}

/** Writes the simulation into the schema state, and fills each client's view with what is near its agents. */
export class StateReplicator implements Replicator {
  readonly #world: World;
  readonly #state: NavState;
  readonly #settings: Settings;
  readonly #agents: AgentMirror;
  readonly #obstacles: ObstacleMirror;
  readonly #sights = new Map<Member, Sight>();
  readonly #feeds = new WeakMap<Hello, PathFeed>();
  /** Counts the ticks in which an agent or an obstacle came or went. */
  #population = 0;
  #turn = 0;

  constructor(world: World, state: NavState, shapeNames: string[], settings: Settings) {
    const { simulation } = world;
    const { viewRadius, limits } = settings;
    this.#world = world;
    this.#state = state;
    this.#settings = settings;
    this.#agents = new AgentMirror(simulation, state.agents, shapeNames, viewRadius, limits.maxVisibleAgents);
    this.#obstacles = new ObstacleMirror(simulation, state.obstacles, viewRadius);
  }

  update({ commands }: Step, members: readonly Member[]): void {
    if (commands.some(({ type }) => CHANGES_POPULATION.has(type))) {
      this.#population++;
      this.#obstacles.update(commands, [...this.#sights.values()]);
    }
    this.#agents.update(commands, this.#sights.values());
    const listening = members.filter((member) => member.isListening);
    this.#lookInTurn(listening);
    for (const member of listening) this.#feedPaths(member);
    // Left alone while all is at rest, so that there is no patch at all.
    if (this.#agents.changed) this.#state.tick = this.#world.simulation.tick >>> 0;
    this.#agents.changed = false;
  }

  #lookInTurn(members: readonly Member[]): void {
    for (const member of members) if (member.ownChanged) this.#look(member);
    const share = (members.length * LOOKS_PER_SECOND) / this.#settings.tickRate;
    let work = 0;
    for (let done = 0; done < members.length && (done < share || work < SPARE_WORK); done++) {
      this.#turn = (this.#turn + 1) % members.length;
      if (!members[this.#turn].ownChanged) work += this.#look(members[this.#turn]);
    }
  }

  #look(member: Member): number {
    const { viewRadius } = this.#settings;
    const sight = this.#sightOf(member);
    const unchanged = sight.population === this.#population;
    if (unchanged && this.#agents.showsAll) return 0;
    sight.population = this.#population;
    const own = [...this.#world.owners.agentsOf(member.owner)].flatMap((id) => this.#agents.get(id) ?? []);
    const points: Point[] = member.focus ? [...own, member.focus] : own;
    const anchors = anchorsOf(points.length === 0 && viewRadius === Infinity ? [{ x: 0, y: 0 }] : points, viewRadius);
    const work = this.#agents.look(sight, own, anchors);
    return unchanged && viewRadius === Infinity ? work : work + this.#obstacles.look(sight, anchors);
  }

  /** The view is shared with the game, which may have set its own. */
  #sightOf(member: Member): Sight {
    member.client.view ??= new StateView();
    const { view } = member.client;
    const known = this.#sights.get(member);
    if (known?.view === view) return known;
    if (known) this.#agents.forget(known);
    const sight: Sight = { view, agents: new Set(), obstacles: new Set(), population: -1 };
    this.#sights.set(member, sight);
    return sight;
  }

  #feedPaths({ hello, client, owner }: Member): void {
    if (!hello?.paths) return;
    const feed = this.#feeds.get(hello) ?? new PathFeed();
    this.#feeds.set(hello, feed);
    feed.update(client, this.#world.simulation, this.#world.owners.agentsOf(owner));
  }

  isInStep(member: Member): boolean {
    return member.isListening;
  }

  sees(member: Member, id: number): boolean {
    const agent = this.#agents.get(id);
    return agent !== undefined && (this.#sights.get(member)?.agents.has(agent) ?? false);
  }

  remove(member: Member): void {
    const sight = this.#sights.get(member);
    if (!sight) return;
    this.#sights.delete(member);
    this.#agents.forget(sight);
    sight.view.dispose();
  }
}
