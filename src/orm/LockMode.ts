export const LockMode = {
  NONE: 'none',
  /** Checks the version field. */
  OPTIMISTIC: 'optimistic',
  /** Others may read the row, but not change it, until the transaction ends. */
  PESSIMISTIC_READ: 'pessimistic_read',
  /** Others may neither lock nor change the row until the transaction ends. */
  PESSIMISTIC_WRITE: 'pessimistic_write',
} as const;

export type LockMode = (typeof LockMode)[keyof typeof LockMode];
