import { PartitaError } from 'partita/support';

/** The application has not given UserBundle something that it needs. */
export class UserError extends PartitaError<'untrusted_host'> {}
