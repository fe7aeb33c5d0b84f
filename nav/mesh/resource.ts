import { wrongType } from "../math/check.ts";
import { NavError } from "../math/nav-error.ts";

/**
 * An object that can be freed at a known moment. References are only counted, never listed, so an object that nobody
 * releases is collected like any other.
 */
export abstract class Resource {
  #external = 1;
  #holders: Map<string, number> | null = null;

  /** @internal What messages call it. */
  abstract get kind(): string;

  /** Gives up one reference. With the last one gone the object refuses all use, and is freed once nothing holds it. */
  release(): void {
    this.checkLive();
    this.#external--;
    if (this.isFreed) this.free();
  }

  /** As `release`, but harmless on an object that is already released. */
  [Symbol.dispose](): void {
    if (this.#external > 0) this.release();
  }

  /** Takes one more reference. This also brings back a released object that something still holds. */
  addExternalRef(): void {
    if (this.isFreed) throw this.releasedError();
    this.#external++;
  }

  /** Whether anything holds the object besides the caller's own reference. It may be asked after `release`. */
  hasRefs(): boolean {
    return this.#external > 1 || this.#holders !== null;
  }

  /** What holds the object, counted by kind, such as `{ external: 1, Agent: 3 }`. It may be asked after `release`. */
  getRefs(): Record<string, number> {
    return { external: this.#external, ...Object.fromEntries([...(this.#holders ?? [])].sort()) };
  }

  /** @internal */
  hold(holder: string): void {
    this.#holders ??= new Map();
    this.#holders.set(holder, (this.#holders.get(holder) ?? 0) + 1);
  }

  /** @internal Undoes one `hold`. */
  letGo(holder: string): void {
    const count = this.#holders?.get(holder) ?? 0;
    if (count > 1) this.#holders?.set(holder, count - 1);
    else this.#holders?.delete(holder);
    if (this.#holders?.size === 0) this.#holders = null;
    if (this.isFreed) this.free();
  }

  /** @internal */
  checkLive(): void {
    if (this.#external === 0) throw this.releasedError();
  }

  /** @internal */
  releasedError(): NavError {
    return new NavError("released", `This ${this.kind} has been released`, { kind: this.kind });
  }

  /** @internal Lets go of whatever the object holds. */
  protected free(): void {}

  /** @internal */
  get isFreed(): boolean {
    return this.#external === 0 && this.#holders === null;
  }
}

/** Returns `value` if it is of the given kind and not released. */
export function checkResource<T extends Resource>(name: string, value: T, kind: string): T {
  if (!(value instanceof Resource) || value.kind !== kind) {
    throw wrongType(name, value, `${/^[AO]/.test(kind) ? "an" : "a"} ${kind}`);
  }
  value.checkLive();
  return value;
}
