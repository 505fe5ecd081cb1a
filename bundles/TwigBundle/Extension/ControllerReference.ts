/** What `controller()` gives. A class, so that no data can pass for one and choose a controller. */
export class ControllerReference {
  constructor(
    readonly controller: string,
    readonly attributes: Record<string, unknown>,
    readonly query: Record<string, unknown>,
  ) {}
}
