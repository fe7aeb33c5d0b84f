// What every section of the benchmark is given.
import { GENERATED_GRIDS, type Grid, HARD_GRID, openGrid, publicFile, type Query } from "./grids.ts";
import type { Pathfinder } from "./pathfinder.ts";
import type { Result } from "./results.ts";
import type { AgentSize, Navstep } from "./subject.ts";
import type { Contender, Pace } from "./timing.ts";

export const PEERS = ["simplified", "navcat"] as const;

export interface Bench extends Pace {
  readonly navstep: Navstep;
  readonly fromSource: boolean;
  /** Undefined: each section's own. */
  readonly maps: readonly string[] | undefined;
  readonly sizes: readonly AgentSize[];
  /** Besides Detour on the exact outline, which every ratio needs. */
  readonly peers: readonly (typeof PEERS)[number][];
  readonly crowds: readonly number[];
  readonly queries: number;
  progress(text: string): void;
}

export type Section = (bench: Bench) => Result | Promise<Result>;

/** The chosen grids, or else the section's usual ones, with generated ones standing in for any that are missing. */
export function* gridsFor(bench: Bench, usual: readonly string[]): Generator<{ grid: Grid; queries: Query[] }> {
  const exists = (name: string) => publicFile("grids", `${name}.map`) || Object.hasOwn(GENERATED_GRIDS, name);
  const standIns = Object.keys(GENERATED_GRIDS).filter((name) => name !== HARD_GRID);
  const fallback = usual.flatMap((name) => (exists(name) ? [name] : standIns.splice(0, 1)));
  for (const name of bench.maps?.filter(exists) ?? fallback) {
    bench.progress(name);
    yield openGrid(name, bench.queries);
  }
}

export function asking(pathfinder: Pathfinder, queries: readonly Query[]): Contender {
  return { count: queries.length, run: (index) => pathfinder.find(queries[index]) };
}
