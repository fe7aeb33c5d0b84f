import { type Command, InvalidArgumentError, Option } from "commander";
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_INT32, MAX_SHAPE_EXTENT, SUBUNITS } from "../nav/math/units.ts";
import type { NavOptions, SnapshotOptions } from "../server/options.ts";
import type { NavServer } from "../server/serve.ts";
import { integer, names, positiveNumber } from "./arguments.ts";
import { addMapOptions, type MapFlags, openMapFrom } from "./map-options.ts";
import { printError, printLines } from "./messages.ts";

/** A shutdown that waits on a store or on Redis for longer than this is given up. */
const SHUTDOWN_MS = 20_000;

interface ServeFlags extends MapFlags {
  readonly port: number;
  readonly host: string;
  readonly radius?: number;
  readonly speed?: number;
  readonly tickRate: number;
  readonly viewRadius?: number;
  readonly workPerTick?: number;
  readonly lockstep?: boolean;
  readonly record?: string;
  readonly snapshots?: string;
  readonly snapshotSeconds?: number;
  readonly redis?: string;
  readonly publicAddress?: string;
  readonly origin?: string[];
  readonly token?: string;
  readonly viewer: boolean;
  readonly limit?: Record<string, number>;
}

function limit(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [name, value, ...rest] = text.split("=");
  if (value === undefined || rest.length > 0) throw new InvalidArgumentError("It must be like maxClients=200.");
  return { ...earlier, [name]: integer(1, MAX_INT32)(value) };
}

async function worldFrom(path: string | undefined, flags: ServeFlags): Promise<NavOptions> {
  const { radius, speed, tickRate } = flags;
  const pace = speed === undefined ? {} : { speed: Math.ceil((speed * SUBUNITS) / tickRate) };
  if (path !== undefined) return { map: (await openMapFrom(path, flags)).map, radius, ...pace };
  if (flags.scale !== undefined) throw new NavError("conflicting-options", "--scale needs a MAP");
  const { demoOptions } = await import("../server/demo/index.ts");
  return { ...demoOptions({ radius, tickRate }), ...pace };
}

async function snapshotsFrom(world: NavOptions, flags: ServeFlags): Promise<SnapshotOptions | undefined> {
  const { snapshots, redis, snapshotSeconds: everySeconds } = flags;
  const { fileStore, presenceStore } = await import("../server/storage/stores.ts");
  if (snapshots !== undefined) return { store: fileStore(snapshots), everySeconds };
  if (redis !== undefined) {
    const { worldDigest } = await import("../server/stage.ts");
    // Nobody chose to keep these, so a change of map must not leave the server stuck on them.
    return { store: presenceStore(`navstep:snapshot:${await worldDigest(world)}:`), everySeconds };
  }
  if (everySeconds === undefined) return undefined;
  throw new NavError("conflicting-options", "--snapshot-seconds needs --snapshots or --redis");
}

/** The first signal saves and closes the rooms. A second one, no longer handled, ends the process at once. */
function closeOnSignal(server: NavServer): void {
  const close = async () => {
    process.off("SIGINT", close).off("SIGTERM", close);
    setTimeout(() => {
      printError("the rooms did not close in time");
      process.exit(1);
    }, SHUTDOWN_MS);
    await server.close();
    process.exit(0);
  };
  process.on("SIGINT", close).on("SIGTERM", close);
}

async function serve(path: string | undefined, flags: ServeFlags): Promise<void> {
  const { port, host, tickRate, record, redis, publicAddress, token, viewer } = flags;
  const [world, { serveNav }] = await Promise.all([worldFrom(path, flags), import("../server/serve.ts")]);
  const server = await serveNav({
    ...world,
    ...{ port, host, tickRate, record, redis, publicAddress, token, viewer },
    mode: flags.lockstep ? "lockstep" : "state",
    viewRadius: flags.viewRadius ?? world.viewRadius,
    simulation: { ...world.simulation, workPerTick: flags.workPerTick ?? world.simulation?.workPerTick },
    snapshots: await snapshotsFrom(world, flags),
    origins: flags.origin,
    limits: { ...world.limits, ...flags.limit },
  });
  closeOnSignal(server);
  // Colyseus leaves some of its Redis calls unawaited, and an outage must not end the rooms that run here.
  process.on("unhandledRejection", (reason) => printError(`warning: ${String(reason)}`));
  printLines([`navstep is ready at ${server.url}`, `clients join ${server.url.replace("http", "ws")}`]);
}

export function registerServe(program: Command): void {
  const command = program
    .command("serve")
    .summary("run a room in which each client gets an agent")
    .description("Runs a room in which each client gets an agent, with a viewer page, and prints its address.")
    .argument("[MAP]", "a map file (default: a demo town)")
    .option("--port <port>", "the port, or 0 for any free one", integer(0, 65_535), 2567)
    .option("--host <address>", "the address to listen on; 0.0.0.0 lets other machines in", "127.0.0.1")
    .option("--radius <units>", "the agents' radius (default: suits the map)", integer(1, MAX_SHAPE_EXTENT))
    .option("--speed <units>", "the agents' speed, in units a second (default: suits the map)", positiveNumber)
    .optionsGroup("The room:")
    .option("--tick-rate <ticks>", "ticks a second", integer(1, 240), 20)
    .option("--view-radius <units>", "how far a client sees (default: the whole map)", integer(1, MAX_INT32))
    .option("--work-per-tick <steps>", "the budget for planning paths in one tick", integer(1, MAX_INT32))
    .option("--lockstep", "send commands, and let each client run the simulation")
    .option("--record <folder>", "write a replay log of each room")
    .option("--snapshots <folder>", "save rooms here, and resume them after a restart")
    .option("--snapshot-seconds <seconds>", "the time between saves (default: 10)", integer(1, 86_400))
    .optionsGroup("Deployment:")
    .addOption(new Option("--redis <url>", "share rooms and snapshots with other processes").env("NAVSTEP_REDIS"))
    .option("--public-address <host:port>", "with Redis, where clients reach this very process")
    .option("--origin <url>", "a site whose pages may connect; may be repeated", names)
    .addOption(new Option("--token <secret>", "ask for this bearer token on metrics and queries").env("NAVSTEP_TOKEN"))
    .option("--no-viewer", "serve neither the page nor the map")
    .option("--limit <name=value>", "change a limit, such as maxClients=200; may be repeated", limit)
    .optionsGroup("Options:");
  addMapOptions(command).action(serve);
}
