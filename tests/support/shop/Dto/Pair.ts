export class Pair {
  readonly args: unknown[];

  constructor(first: unknown, second: unknown) {
    this.args = [first, second];
  }
}
