import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../support/needs.ts";
import { PAGES, textOf, withoutBlocks } from "./pages.ts";

/** As GitHub makes them. */
function anchorsOf(page) {
  const seen = new Map();
  return Array.from(withoutBlocks(textOf(page)).matchAll(/^#+ (.*)$/gm), ([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    seen.set(anchor, (seen.get(anchor) ?? -1) + 1);
    return seen.get(anchor) === 0 ? anchor : `${anchor}-${seen.get(anchor)}`;
  });
}

function linksIn(page, text = textOf(page)) {
  const prose = withoutBlocks(text).replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/(?:\]\(|\b(?:src|href)="|^\[[^\]]+\]: )([^\s)"]+)/gm), ([, target]) => target)
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [path, anchor] = target.split("#");
      return { page, target, anchor, file: path ? join(dirname(page), decodeURI(path)) : page };
    });
}

const isBroken = ({ file, anchor }) =>
  !existsSync(join(ROOT, file)) || (Boolean(anchor) && file.endsWith(".md") && !anchorsOf(file).includes(anchor));
const links = PAGES.flatMap((page) => linksIn(page));

test("every relative link leads to a file, and to a heading if it names one", () => {
  assert.equal(
    links.filter(isBroken).map(({ page, target }) => `${page}: ${target}`),
    [],
  );
});

test("a missing file and a missing heading are noticed", () => {
  const sample = '[a](testing.md#the-oracle) [b](testing.md#nothing) <img src="nothing.png"> `[c](code)`';
  assert.equal(linksIn("docs/sample.md", sample).map(isBroken), [false, true, true]);
});

test("the README links to every page of the docs", () => {
  const linked = links.filter(({ page }) => page === "README.md").map(({ file }) => file);
  assert.equal(
    PAGES.filter((page) => dirname(page) === "docs" && !linked.includes(page)),
    [],
  );
});

test.run();
