// All that moves, drawn in pixels on every frame: obstacles, the own path, and the agents.
import type { DrawnPosition } from "../interpolation.ts";
import type { NavClient } from "../nav-client.ts";
import type { Atlas } from "./atlas.ts";
import type { View } from "./camera.ts";
import {
  ACCENT,
  aside,
  castShadow,
  centreOf,
  circle,
  fill,
  label,
  lineThrough,
  outlineOf,
  type Pen,
  pointsOf,
  stroke,
} from "./pen.ts";
import type { Routes } from "./routes.ts";

/** For agents of the same shape as the own one, who are likely to be other people; and for the rest, smallest first. */
const PEER_COLOUR = "#db2777";
const COLOURS = ["#33415c", "#f59e0b", "#8b5cf6", "#0d9488"];
const LEAST_RADIUS_PIXELS = 3;
const LEAST_OWN_RADIUS_PIXELS = 6.5;
const TRAIL_MS = 700;
const TRAIL_STEP_MS = 110;
/** With more agents than this in the room, they are drawn plainly. */
const MOST_DETAILED = 400;

interface Look {
  readonly outline: Path2D;
  readonly radius: number;
  readonly colour: string;
}

interface Track {
  heading: number;
  /** The newest first. */
  trail: (DrawnPosition & { at: number })[];
}

export interface Frame {
  readonly pen: Pen;
  readonly view: View;
  readonly floor: number | null;
  readonly now: number;
}

export function reachOf(points: readonly number[]): number {
  return Math.max(...points.map(Math.abs));
}

export class Actors {
  readonly #nav: NavClient;
  readonly #atlas: Atlas;
  readonly #routes: Routes;
  readonly #looks = new Map<string | undefined, Look>();
  #tracks = new Map<number, Track>();
  #trailedAt = 0;

  constructor(nav: NavClient, atlas: Atlas, routes: Routes) {
    this.#routes = routes;
    this.#nav = nav;
    this.#atlas = atlas;
    let others = 0;
    for (const [name, points] of [...nav.shapes].sort((a, b) => reachOf(a[1]) - reachOf(b[1]))) {
      const colour = name === nav.agentShape(nav.ownAgents[0]) ? PEER_COLOUR : COLOURS[others++ % COLOURS.length];
      this.#looks.set(name, { outline: outlineOf(points), radius: reachOf(points), colour });
    }
  }

  draw(frame: Frame): void {
    const own = this.#nav.ownAgents;
    const ids = this.#nav.agentIds();
    const isDetailed = ids.length <= MOST_DETAILED;
    this.#track(isDetailed ? ids : own, frame.now);
    for (const [id, { trail }] of this.#tracks) this.#drawTrail(frame, id, trail, own.includes(id));
    this.#drawObstacles(frame);
    for (const id of own) this.#drawPath(frame, id);
    for (const id of ids) if (!own.includes(id)) this.#drawAgent(frame, id, false);
    for (const id of own) this.#drawAgent(frame, id, true);
  }

  #track(ids: readonly number[], now: number): void {
    if (now - this.#trailedAt < TRAIL_STEP_MS) return;
    this.#trailedAt = now;
    const tracks = new Map<number, Track>();
    for (const id of ids) {
      const place = this.#nav.interpolate(id, now);
      if (!place) continue;
      const { heading = Math.PI / 2, trail = [] } = this.#tracks.get(id) ?? {};
      const [dx, dy] = [place.x - (trail[0] ?? place).x, place.y - (trail[0] ?? place).y];
      tracks.set(id, {
        heading: dx || dy ? Math.atan2(dy, dx) : heading,
        trail: [{ ...place, at: now }, ...trail.filter(({ at }) => now - at < TRAIL_MS)],
      });
    }
    this.#tracks = tracks;
  }

  #drawTrail({ pen, view, floor, now }: Frame, id: number, trail: Track["trail"], isOwn: boolean): void {
    const [place, look] = [this.#nav.interpolate(id, now), this.#looks.get(this.#nav.agentShape(id))];
    if (!place || !look || !this.#atlas.isInSight(place, floor)) return;
    const points = [place, ...trail].map((point) => view.toScreen(point));
    const width = Math.max(LEAST_RADIUS_PIXELS, 0.9 * look.radius * view.scale);
    for (const share of [1, 0.55]) {
      stroke(
        pen,
        lineThrough(points.slice(0, Math.ceil(share * points.length))),
        `${isOwn ? ACCENT : look.colour}16`,
        width,
      );
    }
  }

  #drawObstacles({ pen, view, floor }: Frame): void {
    for (const { points, z, set } of this.#nav.obstacles()) {
      const world = pointsOf(points);
      const corners = world.map((corner) => view.toScreen(corner));
      const [outline, centre] = [lineThrough(corners, true), centreOf(corners)];
      const size = Math.min(...corners.map(({ x, y }) => Math.hypot(x - centre.x, y - centre.y)));
      pen.globalAlpha = z === undefined || this.#atlas.isInSight({ ...centreOf(world), z }, floor) ? 1 : 0.35;
      castShadow(pen, outline, Math.min(size / 2.5, 40 * view.scale));
      // Those of a set are the room's own, such as doors.
      fill(pen, outline, set ? "#e5484d" : "#dba55e");
      if (!set && corners.length === 4) {
        for (const i of [0, 1]) stroke(pen, lineThrough([corners[i], corners[i + 2]]), "#a9733a", size / 7);
      }
      stroke(pen, outline, set ? "#8f1d22" : "#7d5226", Math.max(1, size / (set ? 20 : 7)));
    }
    pen.globalAlpha = 1;
  }

  #drawPath({ pen, view, now }: Frame, id: number): void {
    const place = this.#nav.interpolate(id, now);
    const ahead = this.#routes.ahead(id, now).map((point) => view.toScreen(point));
    if (!place || ahead.length === 0) return;
    const line = lineThrough([view.toScreen(place), ...ahead]);
    const goal = ahead[ahead.length - 1];
    stroke(pen, line, "#ffffffd0", 6);
    stroke(pen, line, ACCENT, 3);
    for (const corner of ahead) {
      const dot = circle(corner, corner === goal ? 6 : 2.5);
      fill(pen, dot, "#fff");
      stroke(pen, dot, ACCENT, corner === goal ? 3.5 : 2);
    }
    const pulse = (now % 1200) / 1200;
    stroke(pen, circle(goal, 7 + 14 * pulse), `rgb(31 111 255 / ${0.7 * (1 - pulse)})`, 2);
  }

  #drawAgent({ pen, view, floor, now }: Frame, id: number, isOwn: boolean): void {
    const place = this.#nav.interpolate(id, now);
    const look = this.#looks.get(this.#nav.agentShape(id));
    if (!place || !look) return;
    const at = view.toScreen(place);
    const radius = Math.max(look.radius * view.scale, isOwn ? LEAST_OWN_RADIUS_PIXELS : LEAST_RADIUS_PIXELS);
    const margin = radius + 100;
    if (at.x < -margin || at.y < -margin || at.x > view.width + margin || at.y > view.height + margin) return;
    const colour = isOwn ? ACCENT : look.colour;
    const track = this.#tracks.get(id);

    aside(pen, () => {
      const isInSight = this.#atlas.isInSight(place, floor);
      const zoom = radius / look.radius;
      pen.translate(at.x, at.y);
      pen.scale(zoom, zoom);
      if (track && isInSight) castShadow(pen, look.outline, 0.45 * look.radius);
      // An agent under a bridge, or on another floor, is a ghost.
      fill(pen, look.outline, isInSight ? colour : `${colour}30`);
      if (!track) return;
      const edge = Math.max(isOwn ? 2 : 1.2, radius / 9) / zoom;
      stroke(pen, look.outline, isInSight ? "#fff" : `${colour}b0`, edge, isInSight ? [] : [1.5 * edge, 2 * edge]);
      if (radius < 5 || !isInSight) return;
      pen.rotate(track.heading);
      pen.scale(look.radius, look.radius);
      fill(pen, outlineOf([0.6, 0, -0.25, 0.42, -0.05, 0, -0.25, -0.42]), "#ffffffe0");
    });
    if (isOwn) label(pen, "You", { x: at.x, y: at.y - radius - 15 }, ACCENT);
  }
}
