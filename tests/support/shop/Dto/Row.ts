export class Row {
  readonly args: unknown[];

  constructor(...args: unknown[]) {
    this.args = args;
  }
}
