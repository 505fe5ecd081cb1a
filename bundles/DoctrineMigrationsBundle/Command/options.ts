export const EM = { description: 'The entity manager whose database it is for' } as const;

export const WRITING = {
  em: EM,
  bundle: { description: 'Write it to the folder of this bundle, not to app/Migrations' },
  description: { short: 'd', description: 'What it does, in a few words' },
} as const;

export const RUNNING = {
  em: EM,
  dryRun: { type: 'boolean', description: 'Print the SQL, and change nothing' },
  force: { type: 'boolean', short: 'f', description: 'Do not ask before data is destroyed' },
} as const;
