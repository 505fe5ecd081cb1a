/** A YAML value with a local tag: `!tagged_iterator app.handler` has the tag `tagged_iterator`. */
export class TaggedValue {
  constructor(
    readonly tag: string,
    readonly value: unknown,
  ) {}
}
