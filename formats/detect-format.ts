// A format is known by its content alone, so a name in the wrong case or with the wrong ending does no harm.
import { looksLikeContainer } from "../nav/math/container.ts";
import { NavError } from "../nav/math/nav-error.ts";
import { splitGlb } from "./gltf/glb.ts";
import { fieldOf, parseJson } from "./json.ts";
import { RING_FIELDS } from "./rings.ts";
import { decodeText } from "./text.ts";

export type Source =
  | { readonly format: "nav"; readonly bytes: Uint8Array }
  | { readonly format: "png"; readonly bytes: Uint8Array }
  | { readonly format: "moving-ai"; readonly text: string }
  | { readonly format: "polyanya"; readonly text: string }
  | { readonly format: "obj"; readonly text: string }
  | { readonly format: "gltf"; readonly document: unknown; readonly binaryChunk?: Uint8Array }
  | { readonly format: "tiled"; readonly document: unknown }
  | { readonly format: "unity"; readonly document: unknown }
  | { readonly format: "rings"; readonly document: unknown };

export type Format = Source["format"];

const READABLE = ".nav, OBJ, glTF, Tiled, Moving AI .map, Polyanya .mesh, PNG, or JSON rings or triangles";

/** Files that are often taken for maps, by how they start, with what to do instead. */
const OTHER_FILES: readonly [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer: run "git lfs pull"'],
  [/^(Kaydara FBX|; FBX|BLENDER|ply\s|solid\s)/, "this kind of 3D file is not read: export it as glTF or OBJ"],
  [/^(\xff\xd8\xff|GIF8|RIFF....WEBP)/s, "this kind of picture is not read: save it as PNG"],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the signatures of zip and gzip.
  [/^(PK\x03\x04|\x1f\x8b)/, "it is an archive: unpack it first"],
];

function unknownFormat(reason: string): NavError {
  return new NavError("unknown-format", reason);
}

function jsonSource(document: unknown): Source {
  const has = (name: string): boolean => fieldOf(document, name) !== undefined;
  if (has("asset")) return { format: "gltf", document };
  if (has("layers") && has("tilewidth")) return { format: "tiled", document };
  if (has("vertices")) return { format: "unity", document };
  if (Array.isArray(document) || RING_FIELDS.some(has)) return { format: "rings", document };
  if (has("tilewidth")) throw unknownFormat("it is a Tiled tileset: give the map that uses it");
  throw unknownFormat("this JSON is not glTF, a Tiled map, polygon rings, or vertices and indices");
}

function textSource(text: string): Source {
  const start = text.trimStart().slice(0, 4096);
  if (start === "") throw unknownFormat("the file is empty");
  if (/^([[{]|\/[/*])/.test(start)) return jsonSource(parseJson(text));
  if (start.startsWith("<")) {
    const root = /<(map|tileset)\s/.exec(text)?.[1];
    if (root === "map") return { format: "tiled", document: text };
    throw unknownFormat(root ? "it is a Tiled tileset: give the map that uses it" : "this XML is not a Tiled map");
  }
  const firstStatement = /^[ \t]*([^#\s].*)/m.exec(start)?.[1] ?? "";
  if (/^mesh(\s|$)/i.test(firstStatement)) return { format: "polyanya", text };
  if (/^(type|height|width)\s/i.test(firstStatement)) return { format: "moving-ai", text };
  if (/^[ \t]*v[ \t]+[-+.\d\\]/im.test(text)) return { format: "obj", text };
  throw unknownFormat(`it is in no format that can be read: ${READABLE}`);
}

export function detectFormat(bytes: Uint8Array): Source {
  if (looksLikeContainer(bytes)) return { format: "nav", bytes };
  const start = Buffer.from(bytes.subarray(0, 32)).toString("latin1");
  if (start.startsWith("\x89PNG")) return { format: "png", bytes };
  if (start.startsWith("glTF")) return { format: "gltf", ...splitGlb(bytes) };
  const advice = OTHER_FILES.find(([signature]) => signature.test(start))?.[1];
  if (advice) throw unknownFormat(advice);
  return textSource(decodeText(bytes));
}
