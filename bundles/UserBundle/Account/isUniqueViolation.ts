import { DatabaseError } from 'partita/orm';

export function isUniqueViolation(error: unknown): boolean {
  return error instanceof DatabaseError && error.code === 'unique_violation';
}
