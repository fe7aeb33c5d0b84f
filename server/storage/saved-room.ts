// The stored form of a room: its simulation's snapshot, and what the room knows besides.
import { z } from "zod";
import { damaged, readContainer, writeContainer } from "../../nav/math/container.ts";

const FORMAT = { kind: "saved room", version: 1 };

const factsFormat = z.object({
  hash: z.string(),
  nextId: z.uint32(),
  owners: z.array(z.tuple([z.string(), z.array(z.uint32())])),
  /** The game's own data, as JSON. */
  data: z.string().optional(),
});

export type SavedRoom = z.infer<typeof factsFormat> & { readonly snapshot: Uint8Array };

export function writeSavedRoom({ snapshot, data, ...facts }: SavedRoom): Uint8Array {
  return writeContainer(FORMAT, data === undefined ? facts : { ...facts, data }, { snapshot });
}

export function readSavedRoom(bytes: Uint8Array): SavedRoom {
  const container = readContainer(FORMAT, bytes);
  const facts = factsFormat.safeParse(container.meta);
  if (!facts.success) throw damaged(FORMAT.kind, `its ${facts.error.issues[0].path.join(".")} is not valid`);
  return { ...facts.data, snapshot: container.section("snapshot", Uint8Array) };
}
