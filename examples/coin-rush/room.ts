// A race for a coin, in two yards joined by a gate that opens and shuts. The game keeps its own state and messages,
// and the plugin moves everyone.
import { type SchemaType, schema, t } from "@colyseus/schema";
import { type Client, definePlugins, Room } from "colyseus";
import { buildMeshAroundObstructionBoundaries, type SimEvent, SUBUNITS } from "navstep";
import { NavPlugin, NavState } from "navstep/server";

const box = (left: number, top: number, right: number, bottom: number) => [
  left,
  top,
  right,
  top,
  right,
  bottom,
  left,
  bottom,
];

/** Built once: all rooms share it. The wall has a gate in its middle, and a way round at each end. */
const YARDS = buildMeshAroundObstructionBoundaries([
  box(0, 0, 3000, 2000),
  box(1450, 200, 1550, 850),
  box(1450, 1150, 1550, 1800),
]);
const GATE = { id: 1, points: box(1450, 850, 1550, 1150) };
const GATE_MS = 3000;
const REACH = 100;
const WALK = 40 * SUBUNITS;
const SPRINT = 80 * SUBUNITS;

export const RushState = schema(
  { nav: t.ref(NavState), coinX: t.int32().default(0), coinY: t.int32().default(0), scores: t.map("uint16") },
  "RushState",
);
export type RushState = SchemaType<typeof RushState>;

export class RushRoom extends Room<{ state: RushState }> {
  override state = new RushState();
  override maxClients = 8;

  override plugins = definePlugins([
    new NavPlugin({
      map: YARDS,
      radius: 30,
      speed: WALK,
      // A player's agent belongs to the session, so its owner is also the key of its score.
      identify: (_nav, client) => client.sessionId,
      onEvent: (_nav, event): void => this.hear(event),
    }),
  ]);

  override messages = {
    sprint: (client: Client) => {
      for (const id of this.plugins.nav.agentsOf(client))
        this.plugins.nav.command({ type: "setSpeed", id, speed: SPRINT });
    },
  };

  override onCreate(): void {
    this.dropCoin();
    this.clock.setInterval(() => this.swingGate(), GATE_MS);
  }

  override onJoin(client: Client): void {
    this.state.scores.set(client.sessionId, 0);
  }

  override onLeave(client: Client): void {
    this.state.scores.delete(client.sessionId);
  }

  /** Without this, an error in one of the game's handlers or timers would end every room in the process. */
  override onUncaughtException(error: Error): void {
    console.error(error);
  }

  private dropCoin(): void {
    const { x, y } = this.plugins.nav.randomSpot();
    this.state.coinX = x;
    this.state.coinY = y;
  }

  private swingGate(): void {
    const { nav } = this.plugins;
    const isShut = nav.simulation.obstacle(GATE.id) !== undefined;
    nav.command(isShut ? { type: "removeObstacle", id: GATE.id } : { type: "placeObstacle", ...GATE });
  }

  private hear(event: SimEvent): void {
    if (event.type !== "arrived") return;
    const { nav } = this.plugins;
    const agent = nav.simulation.agent(event.id);
    const player = nav.ownerOf(event.id);
    nav.command({ type: "setSpeed", id: event.id, speed: WALK });
    if (!agent || !player || Math.hypot(agent.x - this.state.coinX, agent.y - this.state.coinY) > REACH) return;
    this.state.scores.set(player, (this.state.scores.get(player) ?? 0) + 1);
    this.dropCoin();
  }
}
