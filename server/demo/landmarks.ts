// What stands at a set place in the town: the streets, the market, and two walled gardens with doors.
import type { Prop } from "../../protocol/scenery.ts";
import { disc, type Point, rectangle, thickened } from "./outlines.ts";
import { BANK, BRIDGE_WIDTH, BRIDGE_Y, riverLine, riverPoint, TOWN } from "./river.ts";

export interface Street {
  readonly line: readonly Point[];
  readonly width: number;
}

export interface Landmark {
  /** The plot on which nothing else is built. */
  readonly plot: number[];
  readonly props: Prop[];
  /** Where people like to go. */
  readonly places: Point[];
  /** The outline of each door while it is shut. */
  readonly doors: number[][];
}

const MARKET: Point = [1550, BRIDGE_Y];
const WALL = 50;
const GATE = 240;

const street = (width: number, ...line: Point[]): Street => ({ line, width });
const promenade = (side: number) => street(400, ...riverLine(side * (BANK + 80)).filter((_, line) => line % 3 === 0));

export const STREETS: readonly Street[] = [
  street(BRIDGE_WIDTH, [0, 2200], MARKET, [3100, BRIDGE_Y]),
  street(BRIDGE_WIDTH, [4400, BRIDGE_Y], [6350, BRIDGE_Y], [TOWN.width, 2520]),
  street(260, [1250, 0], [1400, 950], MARKET, [1800, 3750], [1700, TOWN.height]),
  street(240, [0, 800], [1400, 950], riverPoint(6, -BANK)),
  street(260, [6000, BRIDGE_Y], [5800, 3450], [6150, TOWN.height]),
  street(240, riverPoint(23, BANK), [5800, 3450], [TOWN.width, 3680]),
  street(220, [6450, 1000], [6450, BRIDGE_Y]),
  street(220, riverPoint(7, BANK), [5700, 1000], [6450, 1000]),
  street(220, [750, 2270], [750, 3750]),
  street(220, [750, 3750], [1800, 3750], riverPoint(26, -BANK)),
  promenade(-1),
  promenade(1),
];

function market(): Landmark {
  const [x, y] = MARKET;
  const around = (degrees: number, radius: number): Point => {
    const angle = (degrees * Math.PI) / 180;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  };
  const bearings = [42, 120, 148, 220, 298, 326];
  const stalls = bearings.map((degrees): Prop => {
    const [aheadX, aheadY] = around(degrees + 90, 1);
    return { kind: "stall", points: rectangle(around(degrees, 560), 200, 120, [aheadX - x, aheadY - y]) };
  });
  return {
    plot: disc(MARKET, 700, 16),
    props: [
      { kind: "plaza", points: disc(MARKET, 690, 48) },
      { kind: "fountain", points: disc(MARKET, 170, 12) },
      ...stalls,
    ],
    places: bearings.map((degrees) => around(degrees, 420)),
    doors: [],
  };
}

/** A walled rectangle with a gate in the middle of each of the two sides that meet at its centre plus (dx, dy). */
function garden([x, y]: Point, dx: number, dy: number): Landmark {
  const at = (across: number, down: number): Point => [x + across * dx, y + down * dy];
  const [gateX, gateY] = [GATE / 2 / Math.abs(dx), GATE / 2 / Math.abs(dy)];
  const walls = [
    [at(gateX, 1), at(1, 1), at(1, gateY)],
    [at(1, -gateY), at(1, -1), at(-1, -1), at(-1, 1), at(-gateX, 1)],
  ];
  const beds = [at(-0.52, -0.52), at(0.52, -0.52), at(0.52, 0.52), at(-0.52, 0.52)];
  const [bedWidth, bedDepth] = [dx, dy].map((half) => 0.9 * Math.abs(half) - 300);
  return {
    plot: rectangle([x, y], 2 * Math.abs(dx) + WALL, 2 * Math.abs(dy) + WALL),
    props: [
      { kind: "plaza", points: disc([x, y], 0.45 * Math.abs(dy), 32) },
      ...walls.map((line): Prop => ({ kind: "wall", points: thickened(line, WALL) })),
      ...beds.map((bed): Prop => ({ kind: "hedge", points: rectangle(bed, bedWidth, bedDepth) })),
    ],
    places: [at(0, 0), at(-0.6, 0), at(0, -0.6)],
    doors: [rectangle(at(0, 1), GATE, WALL - 10), rectangle(at(1, 0), GATE, WALL - 10, [0, 1])],
  };
}

export function landmarks(): Landmark[] {
  return [market(), garden([6450, 1000], -750, 650), garden([750, 3750], 520, -500)];
}
