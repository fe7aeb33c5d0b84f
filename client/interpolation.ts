// Smooth drawing. Positions come once a tick, a little early or late, so drawing runs two ticks behind an estimate
// of the server's clock and blends the two samples on either side.
import { SUBUNITS } from "../nav/math/units.ts";
import type { Pose } from "../protocol/pose.ts";

const DELAY_TICKS = 2;
const SAMPLES_KEPT = 8;
/** The share of an update's lateness that the clock takes on. Small, so that jitter does not show. */
const CLOCK_GAIN = 0.05;
/** An update later than this is no jitter: the server stalled or the route changed. */
const CLOCK_RESET_TICKS = 10;

/** In units, with fractions. */
export interface DrawnPosition {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

interface Sample extends DrawnPosition {
  readonly tick: number;
}

export interface PoseSource {
  readonly tick: number;
  agentIds(): number[];
  agent(id: number): Pose | undefined;
}

function sampleOf(pose: Pose, tick: number): Sample {
  return { tick, x: pose.x + pose.precisionX / SUBUNITS, y: pose.y + pose.precisionY / SUBUNITS, z: pose.z };
}

export class Interpolator {
  readonly #period: number;
  #tracks = new Map<number, Sample[]>();
  #lastTick = -1;
  /** The local time, in milliseconds, at which tick 0 would have come. */
  #epoch = Number.NaN;

  constructor(tickRate: number) {
    this.#period = 1000 / tickRate;
  }

  /** Call it whenever the source has changed. */
  record(source: PoseSource, now: number): void {
    const { tick } = source;
    if (tick < this.#lastTick) this.#tracks.clear();
    if (tick !== this.#lastTick) this.#setClock(tick, now);
    this.#lastTick = tick;
    const tracks = new Map<number, Sample[]>();
    for (const id of source.agentIds()) {
      const pose = source.agent(id);
      if (pose) tracks.set(id, extended(this.#tracks.get(id) ?? [], sampleOf(pose, tick)));
    }
    this.#tracks = tracks;
  }

  #setClock(tick: number, now: number): void {
    const lateness = now - (this.#epoch + tick * this.#period);
    if (Math.abs(lateness) <= CLOCK_RESET_TICKS * this.#period) this.#epoch += lateness * CLOCK_GAIN;
    else this.#epoch = now - tick * this.#period;
  }

  positionOf(id: number, now: number): DrawnPosition | undefined {
    const track = this.#tracks.get(id);
    if (!track) return undefined;
    const tick = (now - this.#epoch) / this.#period - DELAY_TICKS;
    const next = track.findIndex((sample) => sample.tick > tick);
    const to = track[next < 0 ? track.length - 1 : next];
    const from = next > 0 ? track[next - 1] : to;
    const share = from === to ? 0 : (tick - from.tick) / (to.tick - from.tick);
    const blend = (a: number, b: number) => a + (b - a) * share;
    return { x: blend(from.x, to.x), y: blend(from.y, to.y), z: blend(from.z, to.z) };
  }
}

function extended(track: Sample[], sample: Sample): Sample[] {
  if (track.at(-1)?.tick === sample.tick) track.pop();
  const last = track.at(-1);
  // No update comes while all is at rest, so the agent stood still until the tick before this one.
  if (last && last.tick < sample.tick - 1) track.push({ ...last, tick: sample.tick - 1 });
  track.push(sample);
  while (track.length > SAMPLES_KEPT) track.shift();
  return track;
}
