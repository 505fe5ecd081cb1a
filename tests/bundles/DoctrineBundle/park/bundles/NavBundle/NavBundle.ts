import { Bundle } from 'partita/http-kernel';

export class NavBundle extends Bundle {}
