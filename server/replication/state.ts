import { ClientState } from "@colyseus/core";
import { StateView } from "@colyseus/schema";
import type { Point } from "../../nav/math/point.ts";
import type { Hello } from "../../protocol/requests.ts";
import type { NavState } from "../../protocol/state.ts";
import type { Member } from "../member.ts";
import type { Settings } from "../options.ts";
import type { Step, World } from "../world.ts";
import { AgentMirror, type AgentSight } from "./agent-mirror.ts";
import { anchorsOf } from "./interest.ts";
import { ObstacleMirror, type ObstacleSight } from "./obstacle-mirror.ts";
import { PathFeed } from "./path-feed.ts";
import type { Replicator } from "./replicator.ts";

/** Each client's sight is worked out at least this often, a share of the clients in each tick. */
const LOOKS_PER_SECOND = 4;
/** Beyond that share, looking goes on while it is cheap, so that in a small room it happens on every tick. */
const SPARE_WORK = 2500;
/** What a look costs besides the agents and obstacles that it finds, counted in those. */
const LOOK_WORK = 50;

type Sight = AgentSight & ObstacleSight;

/** Writes the simulation into the schema state, and fills each client's view with what is near its agents. */
export class StateReplicator implements Replicator {
  readonly #world: World;
  readonly #state: NavState;
  readonly #settings: Settings;
  readonly #agents: AgentMirror;
  readonly #obstacles: ObstacleMirror;
  readonly #sights = new Map<Member, Sight>();
  readonly #feeds = new WeakMap<Hello, PathFeed>();
  #turn = 0;

  constructor(world: World, state: NavState, settings: Settings) {
    const { simulation } = world;
    const { viewRadius, limits } = settings;
    this.#world = world;
    this.#state = state;
    this.#settings = settings;
    this.#agents = new AgentMirror(simulation, state.agents, viewRadius, limits.maxVisibleAgents);
    this.#obstacles = new ObstacleMirror(simulation, state.obstacles, viewRadius);
  }

  update({ commands }: Step, members: readonly Member[], sendPatch: () => void): void {
    this.#obstacles.update(commands, this.#sights);
    this.#agents.update(commands, this.#sights);
    const listening = members.filter((member) => member.isListening);
    this.#lookInTurn(listening);
    for (const member of listening) this.#feedPaths(member);
    // Left alone while all is at rest, so that there is no patch at all.
    if (this.#agents.changed) this.#state.tick = this.#world.simulation.tick >>> 0;
    for (const [member, sight] of this.#sights) {
      member.patchTail = () => this.#agents.table.gather(sight.agents);
      if (member.client.state === ClientState.JOINING || member.client.state === ClientState.RECONNECTING)
        this.prepareFullState(member);
    }
    sendPatch();
    for (const member of this.#sights.keys()) member.patchTail = undefined;
  }

  #lookInTurn(members: readonly Member[]): void {
    for (const member of members) if (member.ownChanged) this.#look(member);
    const share = (members.length * LOOKS_PER_SECOND) / this.#settings.tickRate;
    let work = 0;
    for (let done = 0; done < members.length && (done < share || work < SPARE_WORK); done++) {
      this.#turn = (this.#turn + 1) % members.length;
      if (!members[this.#turn].ownChanged) work += LOOK_WORK + this.#look(members[this.#turn]);
    }
  }

  #look(member: Member): number {
    const { viewRadius } = this.#settings;
    const sight = this.#sightOf(member);
    const { table } = this.#agents;
    const own = [...this.#world.owners.agentsOf(member.owner)].flatMap((id) => table.rowOf(id) ?? []);
    const points: Point[] = own.map((row) => ({ x: table.x(row), y: table.y(row) }));
    if (member.focus) points.push(member.focus);
    const anchors = anchorsOf(points.length === 0 && viewRadius === Infinity ? [{ x: 0, y: 0 }] : points, viewRadius);
    return own.length + this.#agents.look(sight, own, anchors) + this.#obstacles.look(sight, anchors);
  }

  /** The view is shared with the game, which may have set its own. */
  #sightOf(member: Member): Sight {
    member.client.view ??= new StateView();
    const { view } = member.client;
    const known = this.#sights.get(member);
    if (known?.view === view) return known;
    if (known) this.#agents.forget(known);
    const sight: Sight = { view, agents: new Set(), obstacles: new Set(), obstaclesAdded: -1 };
    this.#sights.set(member, sight);
    return sight;
  }

  #feedPaths({ hello, client, owner }: Member): void {
    if (!hello?.paths) return;
    const feed = this.#feeds.get(hello) ?? new PathFeed();
    this.#feeds.set(hello, feed);
    feed.update(client, this.#world.simulation, this.#world.owners.agentsOf(owner));
  }

  prepareFullState(member: Member): void {
    for (const row of this.#sights.get(member)?.agents ?? []) this.#agents.table.refresh(row);
  }

  isInStep(member: Member): boolean {
    return member.isListening;
  }

  sees(member: Member, id: number): boolean {
    const row = this.#agents.table.rowOf(id);
    return row !== undefined && (this.#sights.get(member)?.agents.has(row) ?? false);
  }

  remove(member: Member): void {
    const sight = this.#sights.get(member);
    if (!sight) return;
    this.#sights.delete(member);
    this.#agents.forget(sight);
    sight.view.dispose();
  }
}
