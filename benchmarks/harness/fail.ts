/** Ends the run with a message for its user. Call it before anything is started that needs cleaning up. */
export function fail(message: string): never {
  console.error(message);
  process.exit(2);
}
