import { partita } from 'partita/vitest';
import { defineConfig } from 'vitest/config';

export default defineConfig({ plugins: [partita()] });
