// Writing SVG. Text and attribute values are escaped here, so a name from a file stays text.

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

type Attributes = Readonly<Record<string, string | number>>;

/** `children` are markup already. */
export function element(tag: string, attributes: Attributes, children: readonly string[] = []): string {
  const written = Object.entries(attributes).map(
    ([name, value]) => ` ${name}="${typeof value === "number" ? Number(value.toPrecision(10)) : escapeXml(value)}"`,
  );
  const start = `<${tag}${written.join("")}`;
  return children.length === 0 ? `${start}/>` : `${start}>${children.join("\n")}</${tag}>`;
}

export function text(content: string, attributes: Attributes): string {
  return element("text", attributes, [escapeXml(content)]);
}

/** Some readers refuse an attribute of over ten million characters. */
const PIECES_PER_PATH = 20_000;

/** Path data in as few elements as is safe. */
export function paths(pieces: readonly string[], attributes: Attributes): string[] {
  const elements: string[] = [];
  for (let at = 0; at < pieces.length; at += PIECES_PER_PATH) {
    elements.push(element("path", { d: pieces.slice(at, at + PIECES_PER_PATH).join(""), ...attributes }));
  }
  return elements;
}
