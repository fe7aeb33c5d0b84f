/** The facts of an error or a warning: the value at fault, the limit that it broke, the place. */
export type Attributes = Readonly<Record<string, unknown>>;

/** Misuse or bad input. `code` is stable between releases; the message is for people and may change. */
export class NavError extends Error {
  override readonly name = "NavError";
  readonly code: string;
  readonly attributes: Attributes;

  constructor(code: string, message: string, attributes: Attributes = {}, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.attributes = attributes;
  }
}
