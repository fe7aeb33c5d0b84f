// Crowd scenes for any size, speed, count and angle. Each returns a finished CrowdRun and how many should have arrived.
import { Federation } from "../../nav/federation/federation.ts";
import { Random } from "../../nav/math/random.ts";
import { Shape } from "../../nav/mesh/shape.ts";
import { box, CrowdRun, hallsOutline, room } from "./crowd-run.ts";

const SHAPES = {
  octagon: (r) => Shape.octagon(r),
  square: (r) => Shape.square(r),
  lopsided: (r) => Shape.polygon([-r, -r, r, -(r >> 1), r >> 1, r, -r, r >> 1]),
};

/** Lays out a scene that is described along the x axis. `mixed` varies sizes and speeds downwards, by the seed. */
class Stage {
  commands = [];
  movers = 0;

  constructor(
    outline,
    { kind = "octagon", radius = 30, speed = 1536, angle = 0, mixed = false, seed = 1, tiled = false },
  ) {
    const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
    this.at = (x, y) => ({ x: Math.round(x * cos - y * sin), y: Math.round(x * sin + y * cos) });
    const turned = outline.flatMap((x, i) => (i % 2 ? [] : Object.values(this.at(x, outline[i + 1]))));
    const shapes = { full: SHAPES[kind](radius), small: Shape.octagon(Math.ceil(radius * 0.6)) };
    const mesh = room(turned);
    const map = tiled ? Federation.fromMesh(mesh, { tileStep: 20 * radius, overlap: 4 * radius }) : mesh;
    this.run = new CrowdRun(mesh, shapes, {}, map);
    Object.assign(this, { speed, mixed, random: new Random(seed), span: 2 * radius });
  }

  add(from, to) {
    const id = this.count++;
    const shape = this.mixed && this.random.below(2) ? "small" : "full";
    const speed = this.mixed ? this.random.between(Math.ceil(this.speed / 2), this.speed) : this.speed;
    this.commands.push({ type: "spawn", id, shape, speed, ...this.at(...from) });
    if (to === undefined) return id;
    this.commands.push({ type: "move", id, ...this.at(...to) });
    this.movers++;
    return id;
  }

  count = 0;

  finish(spans) {
    this.run.step(this.commands);
    this.run.finish(200 + spans * Math.max(2, (this.span * 256) / this.speed) * (this.mixed ? 2 : 1));
    return { run: this.run, count: this.movers };
  }
}

/** A shape that never turns is wider across a slanted passage. */
function widthAcross({ kind = "octagon", radius = 30, angle = 0 }) {
  const { points } = SHAPES[kind](radius);
  const [nx, ny] = [-Math.sin((angle * Math.PI) / 180), Math.cos((angle * Math.PI) / 180)];
  const along = Array.from({ length: points.length / 2 }, (_, i) => points[2 * i] * nx + points[2 * i + 1] * ny);
  return Math.max(...along) - Math.min(...along) + (angle === 0 ? 0 : 3);
}

/** Spots in a block of about square shape, starting `from` along x. */
function block(count, from, spacing) {
  const files = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, i) => [
    from + Math.floor(i / files) * spacing,
    ((i % files) - (files - 1) / 2) * spacing,
  ]);
}

export function circle({ count = 8, ...options }) {
  const span = 2 * (options.radius ?? 30);
  const r = Math.max(5, count / 3) * span;
  const stage = new Stage(box(-2 * r, -2 * r, 2 * r, 2 * r), options);
  for (let i = 0; i < count; i++) {
    const [x, y] = [r * Math.cos((2 * Math.PI * i) / count), r * Math.sin((2 * Math.PI * i) / count)];
    stage.add([x, y], [-x, -y]);
  }
  return stage.finish(40 + 5 * count);
}

/** `count` a side. Goals are the mirrored starts, or with `goals` "shuffled" the same in any order, or one "point". */
export function door({ count = 20, width = 1.5, length = 0.5, goals = "mirrored", ...options }) {
  const span = 2 * (options.radius ?? 30);
  const size = Math.round((2 * Math.sqrt(count) + 10) * span);
  const stage = new Stage(
    hallsOutline(size, Math.ceil(width * widthAcross(options)), Math.ceil(length * span)),
    options,
  );
  const spots = block(count, (length / 2 + 4) * span, 1.5 * span);
  for (const side of [-1, 1]) {
    const ends = [...spots];
    for (const [x, y] of spots) {
      const [end] = ends.splice(goals === "shuffled" ? stage.random.below(ends.length) : 0, 1);
      stage.add(
        [side * x, y],
        goals === "point" ? [-side * (size / 2 + (length * span) / 2), 0] : [-side * end[0], end[1]],
      );
    }
  }
  return stage.finish(100 + count * (12 + 2 * length));
}

/** `idle` agents stand in a corridor, and `count` must get through it. */
export function plug({ count = 1, idle = 1, width = 1.2, length = 12, ...options }) {
  const span = 2 * (options.radius ?? 30);
  const stage = new Stage(hallsOutline(16 * span, Math.ceil(width * widthAcross(options)), length * span), options);
  for (let i = 0; i < idle; i++) stage.add([(i - idle / 2) * 1.5 * span, 0]);
  for (const [x, y] of block(count, (length / 2 + 4) * span, 1.5 * span)) stage.add([-x, y], [x, y]);
  return stage.finish(100 + 20 * (count + idle));
}

/** All go to one point: "open", "corner", or just past a "bridge". `stage.target` is on the result. */
export function rally({ count = 50, where = "open", width = 1.5, group = false, ...options }) {
  const span = 2 * (options.radius ?? 30);
  const size = Math.round((2 * Math.sqrt(count) + 14) * span);
  const passage = where === "bridge" ? Math.ceil(width * widthAcross(options)) : size - 4;
  const stage = new Stage(hallsOutline(size, passage, 6 * span), options);
  const target = { open: [size / 2, 0], corner: [size + 3 * span - 1, size / 2 - 1], bridge: [4.5 * span, 0] }[where];
  const ids = block(count, 6 * span, 1.5 * span).map(([x, y]) => stage.add([-x, y], group ? undefined : target));
  if (group) stage.commands.push({ type: "moveGroup", ids, ...stage.at(...target) });
  return { ...stage.finish(150 + 5 * count), count, target: stage.at(...target), bridgeEnd: 3 * span };
}
