// Encodes the changes of agents' fields, in the schema's own wire format.
//
// The schema's encoder walks every changed object once for each view, which with 10,000 walkers and 100 clients took
// most of a tick. So these fields are stored past its change tracking, each agent's changes are encoded once, and each
// client's patch gets those of the agents that it sees appended. The encoder still sends agents that come into sight,
// their removal and whole states, and any Colyseus client decodes the result.
import { $refId, $values, encode, Metadata } from "@colyseus/schema";
import { type Pose, type PoseFields, writePose } from "../../protocol/pose.ts";
import { NavAgent } from "../../protocol/state.ts";

/** Followed by a reference's id, it says whose fields come next. A field's index, alone in a byte, replaces its value. */
const SWITCH_TO_STRUCTURE = 255;
/** The switch, the longest id and every field. */
const MAX_AGENT_BYTES = 64;

const FIELD = Object.fromEntries(Object.keys(Metadata.getFields(NavAgent)).map((name, index) => [name, index]));

type Encode = (bytes: Uint8Array, value: number, cursor: { offset: number }) => void;

/** An agent's schema object, and where its changes lie among those of this tick. */
export class AgentSlot {
  readonly fields: NavAgent;
  readonly values: number[];
  readonly refId: number;
  round = -1;
  start = 0;
  end = 0;

  /** `fields` must be in the state already. */
  constructor(fields: NavAgent) {
    const inner = fields as unknown as { [$values]: number[]; [$refId]: number };
    this.fields = fields;
    this.values = inner[$values];
    this.refId = inner[$refId];
  }
}

export class AgentPatches {
  #bytes = new Uint8Array(4096);
  #gathered = new Uint8Array(0);
  readonly #cursor = { offset: 0 };
  #round = 0;
  readonly #next: PoseFields = {
    baseX: 0,
    baseY: 0,
    baseZ: 0,
    offsetXY: 0,
    offsetZ: 0,
    precisionXY: 0,
    carryX: 0,
    carryY: 0,
  };

  get isEmpty(): boolean {
    return this.#cursor.offset === 0;
  }

  /** Forgets the changes of the tick before. */
  clear(): void {
    this.#round++;
    this.#cursor.offset = 0;
  }

  /** Stores an agent's state in its fields, and encodes what that changes. Call it at most once a tick for an agent. */
  write(slot: AgentSlot, pose: Pose, status: number): void {
    const { values } = slot;
    const cursor = this.#cursor;
    const next = this.#next;
    next.baseX = values[FIELD.baseX];
    next.baseY = values[FIELD.baseY];
    next.baseZ = values[FIELD.baseZ];
    writePose(next, pose);

    if (cursor.offset + MAX_AGENT_BYTES > this.#bytes.length) this.#grow();
    slot.start = cursor.offset;
    this.#bytes[cursor.offset++] = SWITCH_TO_STRUCTURE;
    encode.number(this.#bytes, slot.refId, cursor);
    this.#put(values, FIELD.baseX, next.baseX, encode.int32);
    this.#put(values, FIELD.baseY, next.baseY, encode.int32);
    this.#put(values, FIELD.baseZ, next.baseZ, encode.int32);
    this.#put(values, FIELD.offsetXY, next.offsetXY, encode.int32);
    this.#put(values, FIELD.offsetZ, next.offsetZ, encode.int16);
    this.#put(values, FIELD.precisionXY, next.precisionXY, encode.uint16);
    this.#put(values, FIELD.carryX, next.carryX, encode.int32);
    this.#put(values, FIELD.carryY, next.carryY, encode.int32);
    this.#put(values, FIELD.status, status, encode.uint8);
    slot.end = cursor.offset;
    slot.round = this.#round;
  }

  /** The same for an agent that is in no view yet, and so needs no patch. */
  store(slot: AgentSlot, pose: Pose, status: number): void {
    this.write(slot, pose, status);
    this.#cursor.offset = slot.start;
    slot.round = -1;
  }

  #put(values: number[], field: number, value: number, encodeValue: Encode): void {
    if (values[field] === value) return;
    values[field] = value;
    this.#bytes[this.#cursor.offset++] = field;
    encodeValue(this.#bytes, value, this.#cursor);
  }

  #grow(): void {
    const larger = new Uint8Array(2 * this.#bytes.length);
    larger.set(this.#bytes);
    this.#bytes = larger;
  }

  /** This tick's changes to some agents. The next call overwrites them. */
  gather(agents: Iterable<{ readonly slot: AgentSlot | undefined }>): Uint8Array {
    const bytes = this.#bytes;
    if (this.#gathered.length < bytes.length) this.#gathered = new Uint8Array(bytes.length);
    const gathered = this.#gathered;
    let length = 0;
    for (const { slot } of agents) {
      if (slot?.round !== this.#round) continue;
      for (let at = slot.start; at < slot.end; at++) gathered[length++] = bytes[at];
    }
    return gathered.subarray(0, length);
  }
}
