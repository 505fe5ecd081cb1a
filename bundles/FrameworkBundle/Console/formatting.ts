export const FORMAT_OPTION = { choices: ['txt', 'json'], default: 'txt', description: 'The output format' } as const;

/** `1 file`, `2 files`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
