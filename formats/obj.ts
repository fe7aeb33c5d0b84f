// Wavefront OBJ: vertices, faces, and the names of objects and groups. Materials and textures are never opened.
import { describe } from "../nav/math/check.ts";
import { checkLimit, MAX_TRIANGLES } from "./limits.ts";
import { badLine, checkNames } from "./map-error.ts";
import type { Warn } from "./map-options.ts";
import { addFace, type Model } from "./model.ts";
import { linesOf, parseNumber } from "./text.ts";

/** Statements that say nothing about where faces are. */
const WITHOUT_GEOMETRY = new Set(
  `vt vn vp s mg mtllib usemtl maplib usemap lod bevel c_interp d_interp shadow_obj trace_obj
   cstype deg bmat step parm trim hole scrv sp end con ctech stech`.split(/\s+/),
);

/** The words of each statement, less comments, with continued lines joined. */
function* statementsOf(text: string): Generator<[words: string[], line: number]> {
  let start = "";
  let number = 0;
  for (const [line, lineNumber] of linesOf(text)) {
    number = lineNumber;
    const comment = line.indexOf("#");
    const content = (comment < 0 ? line : line.slice(0, comment)).trimEnd();
    // A material's name may be a Windows folder, whose last backslash continues nothing.
    if (content.endsWith("\\") && !/^\s*(mtllib|usemtl)\s/.test(content)) {
      start += `${content.slice(0, -1)} `;
    } else if (content !== "") {
      yield [(start + content).trim().split(/\s+/), number];
      start = "";
    }
  }
  if (start.trim() !== "") yield [start.trim().split(/\s+/), number];
}

function cornerOf(word: string, verticesSoFar: number, line: number): number {
  const index = Number(/^[+-]?\d+(?=\/|$)/.exec(word)?.[0] ?? 0);
  if (index === 0 || index < -verticesSoFar) throw badLine(line, `${describe(word)} is not a vertex`, { value: word });
  return index < 0 ? verticesSoFar + index : index - 1;
}

/** Faces are kept as line, corner count, corners…, until the end, since one may use a vertex that comes later. */
function addFaces(model: Model, faces: readonly number[]): void {
  const count = model.vertices.length / 3;
  for (let at = 0; at < faces.length; at += 2 + faces[at + 1]) {
    const corners = faces.slice(at + 2, at + 2 + faces[at + 1]);
    const missing = corners.find((corner) => corner >= count);
    if (missing !== undefined) {
      throw badLine(faces[at], `the face uses vertex ${missing + 1}, but there are ${count}`, { vertex: missing + 1 });
    }
    addFace(model, corners);
  }
}

export function readObj(text: string, objects: readonly string[] | undefined, warn: Warn): Model {
  const model: Model = { vertices: [], indices: [] };
  const faces: number[] = [];
  const names = new Set<string>();
  const current = { o: [] as string[], g: [] as string[] };
  const skipped = new Map<string, { count: number; line: number }>();
  let isWanted = !objects;
  for (const [[written, ...words], line] of statementsOf(text)) {
    const keyword = written.toLowerCase();
    if (keyword === "v") {
      model.vertices.push(parseNumber(words[0], line), parseNumber(words[1], line), parseNumber(words[2], line));
      checkLimit("vertices", model.vertices.length / 3, MAX_TRIANGLES);
    } else if ((keyword === "f" || keyword === "fo") && words.length >= 3) {
      if (!isWanted) continue;
      faces.push(line, words.length);
      for (const word of words) faces.push(cornerOf(word, model.vertices.length / 3, line));
    } else if (keyword === "o" || keyword === "g") {
      if (keyword === "o") current.g = [];
      current[keyword] = [words.join(" "), ...(keyword === "g" ? words : [])].map((name) => name.normalize());
      for (const name of current[keyword]) names.add(name);
      isWanted = objects?.some((name) => current.o.includes(name) || current.g.includes(name)) ?? true;
    } else if (!WITHOUT_GEOMETRY.has(keyword) && isWanted) {
      const known = { l: "lines", p: "points", f: "faces with under three corners" }[keyword.length > 1 ? "" : keyword];
      const kind = known ?? "statements that are not polygons";
      const tally = skipped.get(kind) ?? { count: 0, line };
      skipped.set(kind, { ...tally, count: tally.count + 1 });
    }
  }
  checkNames("object or group", objects, names);
  addFaces(model, faces);
  for (const [kind, facts] of skipped) {
    warn("skipped-geometry", `skipped ${kind}: ${facts.count}, the first on line ${facts.line}`, facts);
  }
  return model;
}
