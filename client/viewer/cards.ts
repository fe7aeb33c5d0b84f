// The words on the page. All of them are set as text, since some come from the server.

const NOTICE_MS = 3000;

export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element named ${id}.`);
  return found as Kind;
}

export function write(id: string, text: string): void {
  const target = element(id);
  if (target.textContent !== text) target.textContent = text;
}

let noticeTimer: ReturnType<typeof setTimeout> | undefined;

/** A hint stays until the next notice. */
export function notify(text: string, kind: "news" | "bad" | "hint" = "news"): void {
  const notice = element("notice");
  clearTimeout(noticeTimer);
  write("notice", text);
  notice.classList.toggle("bad", kind === "bad");
  notice.classList.add("shown");
  if (kind !== "hint") noticeTimer = setTimeout(dismissNotice, NOTICE_MS);
}

export function dismissNotice(): void {
  element("notice").classList.remove("shown");
}

export function showState(state: "connecting" | "live" | "gone", status: string): void {
  document.body.dataset.state = state;
  write("status", status);
}

export function showTrouble(reason: string): void {
  showState("gone", "Not connected");
  dismissNotice();
  write("reason", reason);
  element("trouble").hidden = false;
  element("retry").onclick = () => location.reload();
}
