#!/usr/bin/env node
// Plain JavaScript, so that any Node can start it.
import('partita/launch').then(({ launch }) => launch(new URL('console.ts', import.meta.url)));
