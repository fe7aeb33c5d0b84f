// The agents' replicated fields, and their changes in the schema's own wire format.
//
// The schema's encoder walks every changed object once for each view, which with 10,000 walkers and 100 clients takes
// most of a tick. So the fields live here, a cache line an agent. Each agent's changes are encoded once, and each
// client's patch gets those of the agents that it sees appended. The encoder still sends agents that come into sight,
// their removal and whole states, from schema objects that are brought up to date just before.
import { $refId, $values, encode, Metadata } from "@colyseus/schema";
import { grown } from "../../nav/math/grown.ts";
import { type PoseFields, writePose } from "../../protocol/pose.ts";
import { NavAgent } from "../../protocol/state.ts";

/** Followed by a reference's id, it says whose fields come next. A field's index, alone in a byte, replaces its value. */
const SWITCH_TO_STRUCTURE = 255;
/** More than the switch, the longest id and every field take. */
const MAX_AGENT_BYTES = 64;

// A row begins with the schema's fields, in their order.
const FIELDS = Object.keys(Metadata.getFields(NavAgent));
const [BASE_X, BASE_Y, BASE_Z, OFFSET_XY, OFFSET_Z, PRECISION_XY, CARRY_X, CARRY_Y, STATUS] = [
  "baseX",
  "baseY",
  "baseZ",
  "offsetXY",
  "offsetZ",
  "precisionXY",
  "carryX",
  "carryY",
  "status",
].map((name) => FIELDS.indexOf(name));
const [X, Y, ID, REF_ID, WATCHERS, SUCCESSOR] = [0, 1, 2, 3, 4, 5].map((place) => FIELDS.length + place);
const ROW = FIELDS.length + 6;

/** In place of a count of watchers. */
const UNUSED = -1;

type Encode = (bytes: Uint8Array, value: number, cursor: { offset: number }) => void;
type SchemaInside = { [$values]: number[]; [$refId]: number };

export class AgentTable {
  /** All rows are numbered below this. */
  end = 0;
  #rows = new Int32Array(64 * ROW);
  readonly #rowOf = new Map<number, number>();
  readonly #unused: number[] = [];
  readonly #objects: (NavAgent | undefined)[] = [];
  #lastRow = 0;
  /** For each row, where its changes start among this tick's bytes, and where they end. */
  #spans = new Int32Array(64 * 2);
  #bytes = new Uint8Array(4096);
  #gathered = new Uint8Array(0);
  readonly #cursor = { offset: 0 };
  readonly #pose = { x: 0, y: 0, z: 0, precisionX: 0, precisionY: 0 };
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

  get size(): number {
    return this.#rowOf.size;
  }

  get hasChanges(): boolean {
    return this.#cursor.offset > 0;
  }

  rowOf(id: number): number | undefined {
    return this.#rowOf.get(id);
  }

  isUsed(row: number): boolean {
    return this.#rows[row * ROW + WATCHERS] !== UNUSED;
  }

  idOf(row: number): number {
    return this.#rows[row * ROW + ID] >>> 0;
  }

  x(row: number): number {
    return this.#rows[row * ROW + X];
  }

  y(row: number): number {
    return this.#rows[row * ROW + Y];
  }

  /** Changes are kept only for an agent that has watchers. */
  addWatchers(row: number, count: number): void {
    this.#rows[row * ROW + WATCHERS] += count;
  }

  objectOf(row: number): NavAgent | undefined {
    return this.#objects[row];
  }

  /** Gives a row its schema object, which must be in the state already. */
  attach(row: number, object: NavAgent): void {
    this.#objects[row] = object;
    this.#rows[row * ROW + REF_ID] = (object as unknown as SchemaInside)[$refId];
  }

  /** Copies a row into its schema object, past the change tracking, for the encoder to send whole. */
  refresh(row: number): void {
    const values = (this.#objects[row] as unknown as SchemaInside)[$values];
    for (let field = BASE_X; field <= STATUS; field++) values[field] = this.#rows[row * ROW + field];
  }

  remove(row: number): void {
    this.#rowOf.delete(this.idOf(row));
    this.#rows[row * ROW + WATCHERS] = UNUSED;
    this.#objects[row] = undefined;
    this.#unused.push(row);
  }

  /** Forgets the changes of the tick before. */
  clearChanges(): void {
    if (this.hasChanges) this.#spans.fill(0);
    this.#cursor.offset = 0;
  }

  /** Takes in an agent's state, at most once a tick. */
  readonly store = (
    id: number,
    x: number,
    y: number,
    z: number,
    fineX: number,
    fineY: number,
    status: number,
  ): void => {
    const row = this.#find(id);
    const at = row * ROW;
    const rows = this.#rows;
    const pose = this.#pose;
    const next = this.#next;
    rows[at + X] = pose.x = x;
    rows[at + Y] = pose.y = y;
    pose.z = z;
    pose.precisionX = fineX;
    pose.precisionY = fineY;
    next.baseX = rows[at + BASE_X];
    next.baseY = rows[at + BASE_Y];
    next.baseZ = rows[at + BASE_Z];
    writePose(next, pose);

    const cursor = this.#cursor;
    const start = cursor.offset;
    if (start + MAX_AGENT_BYTES > this.#bytes.length) this.#bytes = grown(this.#bytes, 0);
    this.#bytes[cursor.offset++] = SWITCH_TO_STRUCTURE;
    encode.number(this.#bytes, rows[at + REF_ID], cursor);
    const fieldsStart = cursor.offset;
    this.#put(at, BASE_X, next.baseX, encode.int32);
    this.#put(at, BASE_Y, next.baseY, encode.int32);
    this.#put(at, BASE_Z, next.baseZ, encode.int32);
    this.#put(at, OFFSET_XY, next.offsetXY, encode.int32);
    this.#put(at, OFFSET_Z, next.offsetZ, encode.int16);
    this.#put(at, PRECISION_XY, next.precisionXY, encode.uint16);
    this.#put(at, CARRY_X, next.carryX, encode.int32);
    this.#put(at, CARRY_Y, next.carryY, encode.int32);
    this.#put(at, STATUS, status, encode.uint8);
    if (cursor.offset === fieldsStart || rows[at + WATCHERS] === 0) {
      cursor.offset = start;
      return;
    }
    this.#spans[2 * row] = start;
    this.#spans[2 * row + 1] = cursor.offset;
  };

  #put(at: number, field: number, value: number, encodeValue: Encode): void {
    if (this.#rows[at + field] === value) return;
    this.#rows[at + field] = value;
    this.#bytes[this.#cursor.offset++] = field;
    encodeValue(this.#bytes, value, this.#cursor);
  }

  /** Agents come in much the same order in every tick, so the row that followed last time saves most look-ups. */
  #find(id: number): number {
    const link = this.#lastRow * ROW + SUCCESSOR;
    let row = this.#rows[link];
    if (row >= this.end || this.idOf(row) !== id || !this.isUsed(row)) {
      row = this.#rowOf.get(id) ?? this.#add(id);
      this.#rows[link] = row;
    }
    this.#lastRow = row;
    return row;
  }

  #add(id: number): number {
    const row = this.#unused.pop() ?? this.end++;
    if (this.end * ROW > this.#rows.length) {
      this.#rows = grown(this.#rows, 0);
      this.#spans = grown(this.#spans, 0);
    }
    this.#rows.fill(0, row * ROW, (row + 1) * ROW);
    this.#rows[row * ROW + ID] = id;
    this.#objects[row] = undefined;
    this.#rowOf.set(id, row);
    return row;
  }

  /** This tick's changes to some rows. The next call overwrites them. */
  gather(rows: Iterable<number>): Uint8Array {
    const bytes = this.#bytes;
    const spans = this.#spans;
    if (this.#gathered.length < bytes.length) this.#gathered = new Uint8Array(bytes.length);
    const gathered = this.#gathered;
    let length = 0;
    for (const row of rows) {
      for (let at = spans[2 * row], end = spans[2 * row + 1]; at < end; at++) gathered[length++] = bytes[at];
    }
    return gathered.subarray(0, length);
  }
}
