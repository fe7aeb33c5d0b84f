// How an agent's position lies in its schema fields.
//
// A patch spends 4 bytes on naming an agent and 1 on naming each changed field, so five plain integers would cost 19
// to 25 bytes a tick. Instead the position is a 32-bit base, which seldom changes, plus 16-bit offsets, and x and y
// share their fields. A walking agent then costs 12 bytes, or 15 while its height changes.
import { SUBUNITS } from "../nav/math/units.ts";

export interface Pose {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly precisionX: number;
  readonly precisionY: number;
}

export interface PoseFields {
  baseX: number;
  baseY: number;
  baseZ: number;
  /** x - baseX in the low half and y - baseY in the high half, each a signed 16-bit integer. */
  offsetXY: number;
  offsetZ: number;
  /** precisionX in the low byte and precisionY in the high byte, each signed. */
  precisionXY: number;
  /** Whole units of a precision component that does not fit its byte. Nearly always 0. */
  carryX: number;
  carryY: number;
}

const MAX_OFFSET = 32_767;

function fits(offset: number): boolean {
  return offset >= -MAX_OFFSET && offset <= MAX_OFFSET;
}

function signedByte(bits: number): number {
  return (bits << 24) >> 24;
}

/** Keeps the base that the fields have for as long as the offsets fit. */
export function writePose(fields: PoseFields, pose: Pose): void {
  const { x, y, z, precisionX, precisionY } = pose;
  if (!fits(x - fields.baseX)) fields.baseX = x;
  if (!fits(y - fields.baseY)) fields.baseY = y;
  if (!fits(z - fields.baseZ)) fields.baseZ = z;
  fields.offsetXY = ((y - fields.baseY) << 16) | ((x - fields.baseX) & 0xffff);
  fields.offsetZ = z - fields.baseZ;
  fields.precisionXY = ((precisionY & 0xff) << 8) | (precisionX & 0xff);
  fields.carryX = (precisionX + 128) >> 8;
  fields.carryY = (precisionY + 128) >> 8;
}

/** A field that was never sent counts as 0. */
export function readPose(fields: Partial<PoseFields>): Pose {
  const {
    baseX = 0,
    baseY = 0,
    baseZ = 0,
    offsetXY = 0,
    offsetZ = 0,
    precisionXY = 0,
    carryX = 0,
    carryY = 0,
  } = fields;
  return {
    x: baseX + ((offsetXY << 16) >> 16),
    y: baseY + (offsetXY >> 16),
    z: baseZ + offsetZ,
    precisionX: carryX * SUBUNITS + signedByte(precisionXY),
    precisionY: carryY * SUBUNITS + signedByte(precisionXY >> 8),
  };
}
