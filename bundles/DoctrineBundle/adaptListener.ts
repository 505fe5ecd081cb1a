type Listener = Record<string, (event: unknown) => unknown>;

/** A listener whose method is named after the event, for one whose method is not. */
export function adaptListener(listener: Listener, event: string, method: string): Listener {
  return { [event]: (argument) => listener[method]!(argument) };
}
