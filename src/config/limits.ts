export const MAX_FILE_BYTES = 8 * 1024 * 1024;
export const MAX_DEPTH = 64;
/** How many values YAML aliases, or characters `.env` references, may add to one file. */
export const MAX_EXPANSION = 100_000;
