/** The options that choose the kernel. They are read before it boots, and every command accepts them. */
export const KERNEL_OPTIONS = {
  env: { short: 'e', description: 'The environment; by default APP_ENV, or dev' },
  noDebug: { type: 'boolean', description: 'Turn debug mode off' },
} as const;
