/** Thrown inside the parser layer; `parse` turns it into a `ParseError`. */
export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** The source passes a limit, so no other reading of it can help. */
export class LimitFault extends SyntaxFault {}
