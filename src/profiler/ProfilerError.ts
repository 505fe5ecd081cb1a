import { PartitaError } from '../support/index.ts';

/** A profile that cannot be imported, or a profiler that is set up wrongly. */
export class ProfilerError extends PartitaError<'invalid_profile' | 'invalid_collector' | 'profiler_in_production'> {}
