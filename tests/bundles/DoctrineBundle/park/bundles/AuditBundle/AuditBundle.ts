import { Bundle } from 'partita/http-kernel';

export class AuditBundle extends Bundle {}
