import { Bundle } from 'partita/http-kernel';

export class AccountBundle extends Bundle {}
