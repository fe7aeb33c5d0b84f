// The scale is units for each cell, pixel or metre of the source. Floats are rounded to integers once, here.
import { NavError } from "../nav/math/nav-error.ts";
import { MAX_COORDINATE } from "../nav/math/units.ts";
import { badMap } from "./map-error.ts";
import type { Warn } from "./map-options.ts";

/** Centimetres, for a source in metres or in cells of about a metre. */
export const DEFAULT_SCALE = 100;

/** A map has collapsed when rounding sweeps its edges over more than this share of its area. */
const MAX_SWEPT_SHARE = 0.5;

export interface ScaleNeeds {
  /** The largest absolute coordinate in the source. */
  readonly reach: number;
  /** The scale to take, if it suits, when none is given. */
  readonly usual: number;
  /** The largest coordinate allowed after scaling. */
  readonly limit?: number;
  readonly collapses: (scale: number) => boolean;
}

/** Halves go up on both sides of zero, so that a map moved by whole units keeps its shape. */
function scaled(value: number, scale: number): number {
  return Math.round(value * scale) + 0;
}

export function scaledPoints(points: readonly number[], scale: number): Int32Array {
  const result = new Int32Array(points.length);
  for (let at = 0; at < points.length; at++) result[at] = scaled(points[at], scale);
  return result;
}

export function reachOf(coordinates: Iterable<number>): number {
  let reach = 0;
  for (const value of coordinates) reach = Math.max(reach, Math.abs(value));
  if (!Number.isFinite(reach)) throw badMap("a coordinate is infinite or not a number");
  return reach;
}

/** The test of collapse for polygons that are given, each as flat x, y pairs, to `visit`. */
export function collapseOf(
  forEachPolygon: (visit: (points: readonly number[]) => void) => void,
): ScaleNeeds["collapses"] {
  return (scale) => {
    const slip = (value: number): number => scaled(value, scale) / scale - value;
    let area = 0;
    let swept = 0;
    forEachPolygon((points) => {
      let twiceArea = 0;
      for (let at = 0, from = points.length - 2; at < points.length; from = at, at += 2) {
        const dx = points[at] - points[from];
        const dy = points[at + 1] - points[from + 1];
        twiceArea += (points[from] - points[0]) * dy - (points[from + 1] - points[1]) * dx;
        swept += Math.abs(slip(points[at]) * dy - slip(points[at + 1]) * dx) / 2;
        swept += Math.abs(slip(points[from]) * dy - slip(points[from + 1]) * dx) / 2;
      }
      area += Math.abs(twiceArea) / 2;
    });
    return area > 0 && swept > MAX_SWEPT_SHARE * area;
  };
}

/** The usual scale, or the nearest power of ten that suits, or else the largest scale that fits, if that does. */
function suitableScale({ reach, usual, limit = MAX_COORDINATE, collapses }: ScaleNeeds): number | undefined {
  const most = Math.min(limit / reach, 1e300);
  const order = Math.floor(Math.log10(most));
  const candidates: number[] = [];
  for (let power = Math.min(order, Math.log10(usual)); power <= order; power++) candidates.push(Number(`1e${power}`));
  candidates.push(Number(`${Math.floor(most / 10 ** order)}e${order}`));
  return candidates.find((scale) => scale > 0 && scaled(reach, scale) <= limit && !collapses(scale));
}

/** The given scale if it suits the map, and else a refusal that names one that does. With none given, picks one. */
export function chooseScale(given: number | undefined, needs: ScaleNeeds, warn: Warn): number {
  const { reach, usual, limit = MAX_COORDINATE, collapses } = needs;
  const scale = given ?? usual;
  const overflows = scaled(reach, scale) > limit;
  if (!overflows && !collapses(scale)) return scale;
  const fault = overflows
    ? `at scale ${scale} the map reaches ${scaled(reach, scale)}, beyond ±${limit}`
    : `at scale ${scale} the map collapses when it is rounded to whole units`;
  const suggested = suitableScale(needs);
  if (given === undefined && suggested !== undefined) {
    warn("scale-changed", `${fault}, so scale ${suggested} is used`, { scale: suggested });
    return suggested;
  }
  const advice =
    suggested === undefined
      ? `no scale suits it, since it reaches ${reach} from the origin: move it nearer`
      : `scale ${suggested} would work`;
  const code = overflows ? "scale-too-large" : "scale-too-small";
  throw new NavError(code, `${fault}; ${advice}`, { scale, suggested: suggested ?? null, max: limit });
}
