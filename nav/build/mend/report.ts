import type { WarningHandler } from "../../math/nav-warning.ts";

const MAX_PLACES = 10;

const MESSAGES = {
  "welded-vertices": "Vertices were welded to others nearby",
  "empty-faces": "Faces with no area were left out",
  "vertical-faces": "Vertical faces were left out",
  "doubled-faces": "Faces that repeat others, or lie right beneath them, were left out",
  "flipped-faces": "Faces wound against the rest were turned over",
  "mended-slivers": "Slivers with no area or folded over were merged into their neighbours",
  "tangled-faces": "Faces too tangled to mend were cut from their neighbours",
  "non-manifold-edges": "Edges have several faces on one side, of which only the topmost was joined",
  "t-junctions": "Edges were split where a neighbour's vertex lies on them",
  "joined-steps": "Edges at two heights were joined as steps",
  feet: "Floors were cut to join the ramps or stairs that stand on them",
  ledges: "Edges that meet from above are farther apart than stepHeight, and were not joined",
  cracks: "Edges nearly meet but were not joined, which a larger weld would do",
  islands: "Pieces of ground are cut off from the largest",
} as const;

export type MendCode = keyof typeof MESSAGES;

interface Place {
  /** The caller's numbers of the faces concerned. */
  readonly faces: readonly number[];
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Gathers what was mended into one warning of each kind, with a count and the first few places. */
export class MendReport {
  readonly #entries = new Map<MendCode, { count: number; places: Place[] }>();

  /** The place is the x, y, z triple numbered `point` in `points`. */
  note(code: MendCode, points: ArrayLike<number>, point: number, ...faces: number[]): void {
    const entry = this.#entries.get(code) ?? { count: 0, places: [] };
    this.#entries.set(code, entry);
    if (++entry.count > MAX_PLACES) return;
    entry.places.push({ faces, x: points[3 * point], y: points[3 * point + 1], z: points[3 * point + 2] });
  }

  send(onWarning: WarningHandler): void {
    for (const [code, { count, places }] of this.#entries) {
      const { faces, x, y, z } = places[0];
      const where = `${faces.length > 1 ? "faces" : "face"} ${faces.join(" and ")} at (${x}, ${y}, ${z})`;
      const message = `${MESSAGES[code]}: ${count > 1 ? `${count} in all, the first being ` : ""}${where}`;
      onWarning({ code, message, attributes: { count, places } });
    }
  }
}
