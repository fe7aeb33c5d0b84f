// TMX maps, TSX tilesets and TX templates, turned into the shape of their JSON counterparts.
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { checkLimit, MAX_DOCUMENT_BYTES, MAX_NESTING } from "../limits.ts";
import { badLine, badMap, decoding } from "../map-error.ts";

type Fields = Record<string, unknown>;

interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly Element[];
  readonly text: string;
}

const ATTRIBUTES = ":@";
const TEXT = "#text";
const LAYER_TYPES = new Map(Object.entries({ layer: "tilelayer", objectgroup: "objectgroup", group: "group" }));

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
  ignorePiTags: true,
  ignoreDeclaration: true,
  htmlEntities: true,
  maxNestedTags: MAX_NESTING,
});

function elementsOf(nodes: readonly Fields[]): Element[] {
  return nodes.flatMap((node) => {
    const tag = Object.keys(node).find((key) => key !== ATTRIBUTES) ?? TEXT;
    const content = node[tag];
    if (!Array.isArray(content)) return [];
    const text = content.map((child) => child[TEXT] ?? "").join("");
    return { tag, attributes: (node[ATTRIBUTES] ?? {}) as Element["attributes"], children: elementsOf(content), text };
  });
}

function all(parent: Element | undefined, tag: string): Element[] {
  return parent?.children.filter((child) => child.tag === tag) ?? [];
}

function propertiesOf(element: Element): Fields[] {
  return all(all(element, "properties")[0], "property").map(({ attributes, text }) => ({ value: text, ...attributes }));
}

function objectOf(element: Element): Fields {
  const object: Fields = { ...element.attributes, properties: propertiesOf(element) };
  for (const { tag, attributes } of element.children) {
    if (tag === "polygon" || tag === "polyline") {
      const pairs = (attributes.points ?? "").match(/\S+/g) ?? [];
      object[tag] = pairs.map((pair) => ({
        x: pair.split(",")[0],
        y: pair.slice(pair.indexOf(",") + 1 || pair.length),
      }));
    } else if (["ellipse", "capsule", "point", "text"].includes(tag)) {
      object[tag] = true;
    }
  }
  return object;
}

function layersOf(parent: Element): Fields[] {
  return parent.children.flatMap((element) => {
    const type = LAYER_TYPES.get(element.tag);
    if (!type) return [];
    const [data] = all(element, "data");
    const cellsOf = (holder: Element): unknown =>
      data.attributes.encoding ? holder.text : all(holder, "tile").map(({ attributes }) => Number(attributes.gid ?? 0));
    const chunks = all(data, "chunk").map((chunk) => ({ ...chunk.attributes, data: cellsOf(chunk) }));
    return {
      ...element.attributes,
      ...data?.attributes,
      ...(chunks.length > 0 ? { chunks } : { data: data && cellsOf(data) }),
      type,
      properties: propertiesOf(element),
      objects: all(element, "object").map(objectOf),
      layers: layersOf(element),
    };
  });
}

function tilesetOf(element: Element): Fields {
  const tiles = all(element, "tile").map((tile) => {
    const image = all(tile, "image")[0]?.attributes;
    const objects = all(all(tile, "objectgroup")[0], "object").map(objectOf);
    const imageSize = { imagewidth: image?.width, imageheight: image?.height };
    return { ...tile.attributes, ...imageSize, properties: propertiesOf(tile), objectgroup: { objects } };
  });
  return { ...element.attributes, tileoffset: all(element, "tileoffset")[0]?.attributes, tiles };
}

export function parseTiledXml(text: string, expected: "map" | "tileset" | "template"): Fields {
  checkLimit("bytes of XML", text.length, MAX_DOCUMENT_BYTES);
  if (text.includes("<!ENTITY")) throw badMap("the XML defines entities, which Tiled never does");
  const xml = text.trimStart();
  const verdict = decoding("the XML", () => XMLValidator.validate(xml));
  if (verdict !== true) {
    const linesBefore = text.slice(0, text.length - xml.length).split("\n").length - 1;
    throw badLine(linesBefore + verdict.err.line, `the XML is not well formed: ${verdict.err.msg.slice(0, 200)}`);
  }
  const [root] = decoding("the XML", () => elementsOf(parser.parse(xml)));
  if (root?.tag !== expected) throw badMap(`expected a Tiled <${expected}>, not <${root?.tag.slice(0, 60) ?? ""}>`);
  const tilesets = all(root, "tileset").map(tilesetOf);
  if (expected === "map") return { ...root.attributes, tilesets, layers: layersOf(root) };
  return expected === "tileset"
    ? tilesetOf(root)
    : { tileset: tilesets[0], object: all(root, "object").map(objectOf)[0] };
}
