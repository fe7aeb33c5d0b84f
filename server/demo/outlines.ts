// The few figures that the town is drawn with, as flat x, y pairs of whole centimetres.

export type Point = readonly [x: number, y: number];

export const flat = (points: readonly Point[]): number[] => points.flat().map((value) => Math.round(value) + 0);

/** A rectangle whose first side runs along the unit vector `along`. */
export function rectangle([x, y]: Point, length: number, depth: number, [dx, dy]: Point = [1, 0]): number[] {
  const corner = (a: number, b: number): Point => [
    x + (a * length * dx - b * depth * dy) / 2,
    y + (a * length * dy + b * depth * dx) / 2,
  ];
  return flat([corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)]);
}

export function disc([x, y]: Point, radius: number, sides = 8): number[] {
  const angles = Array.from({ length: sides }, (_, i) => (2 * Math.PI * (i + 0.5)) / sides);
  return flat(angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]));
}

export interface Leg {
  readonly length: number;
  readonly along: Point;
  /** The point so far along the leg, and so far to its side. */
  at(distance: number, aside?: number): Point;
}

export function legsOf(line: readonly Point[]): Leg[] {
  return line.slice(1).map(([toX, toY], i) => {
    const [x, y] = line[i];
    const length = Math.sqrt((toX - x) ** 2 + (toY - y) ** 2);
    const [dx, dy] = [(toX - x) / length, (toY - y) / length];
    return {
      length,
      along: [dx, dy],
      at: (distance, aside = 0) => [x + distance * dx - aside * dy, y + distance * dy + aside * dx],
    };
  });
}

/** The outline of a wall along a line whose every turn is a right angle. */
export function thickened(line: readonly Point[], thickness: number): number[] {
  const legs = legsOf(line);
  const side = (sign: number) =>
    line.map(([x, y], i): Point => {
      const meeting = legs.slice(Math.max(0, i - 1), i + 1);
      const [dx, dy] = [0, 1].map((axis) => meeting.reduce((sum, { along }) => sum + along[axis], 0));
      return [x - (sign * dy * thickness) / 2, y + (sign * dx * thickness) / 2];
    });
  return flat([...side(1), ...side(-1).reverse()]);
}
