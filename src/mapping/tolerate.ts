import { MappingError } from './MappingError.ts';

/** Takes a fault that has no bearing on the tables. Without one, the fault is thrown. */
export type FaultHandler = (fault: MappingError) => void;

/** Runs a check, and tells whether it has passed. */
export function tolerate(onFault: FaultHandler | undefined, check: () => void): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (onFault === undefined || !(error instanceof MappingError)) {
      throw error;
    }
    onFault(error);
    return false;
  }
}
