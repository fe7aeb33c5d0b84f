import { chromium } from "playwright-core";
import { program } from "./needs.ts";

/** Keeps Chromium from calling its maker's servers. */
const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** A headless Chromium, which the caller closes. Skips the test if there is none. */
export function launchChromium() {
  const executablePath = program("chromium", "chromium-browser", "google-chrome");
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...QUIET] });
}
