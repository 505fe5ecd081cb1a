/** The current time in whole seconds, which is what a column keeps of it. */
export function now(): Date {
  return new Date(Math.floor(Date.now() / 1000) * 1000);
}
