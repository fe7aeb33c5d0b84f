import { type Entry, openSnapshot } from "./snapshot.ts";

export interface SnapshotDifference {
  readonly kind: "simulation" | "agent" | "obstacle" | "link";
  /** Null for the simulation as a whole. */
  readonly id: number | null;
  /** "exists" if only one of the snapshots has it. An agent's fields are internal, and may change between releases. */
  readonly field: string;
  readonly a: unknown;
  readonly b: unknown;
}

/** Everything that differs between two snapshots, by kind and then by id. It needs no map. */
export function diffSnapshots(a: Uint8Array, b: Uint8Array): SnapshotDifference[] {
  const [first, second] = [openSnapshot(a), openSnapshot(b)];
  return [
    ...diffFields("simulation", null, { ...first.container.meta, fields: 0 }, { ...second.container.meta, fields: 0 }),
    ...diffEntries("agent", first.agents, second.agents),
    ...diffEntries("obstacle", first.obstacles, second.obstacles),
    ...diffEntries("link", first.links, second.links),
  ];
}

function diffEntries(kind: SnapshotDifference["kind"], a: readonly Entry[], b: readonly Entry[]): SnapshotDifference[] {
  const [inA, inB] = [a, b].map((entries) => new Map(entries.map((entry) => [entry.id, entry])));
  const ids = [...new Set([...inA.keys(), ...inB.keys()])].sort((x, y) => x - y);
  return ids.flatMap((id) => {
    const [first, second] = [inA.get(id), inB.get(id)];
    if (first !== undefined && second !== undefined) return diffFields(kind, id, first, second);
    return [{ kind, id, field: "exists", a: first !== undefined, b: second !== undefined }];
  });
}

function diffFields(
  kind: SnapshotDifference["kind"],
  id: number | null,
  a: Readonly<Record<string, unknown>>,
  b: Readonly<Record<string, unknown>>,
): SnapshotDifference[] {
  return [...new Set([...Object.keys(a), ...Object.keys(b)])]
    .filter((field) => a[field] !== b[field] && JSON.stringify(a[field]) !== JSON.stringify(b[field]))
    .map((field) => ({ kind, id, field, a: a[field], b: b[field] }));
}
