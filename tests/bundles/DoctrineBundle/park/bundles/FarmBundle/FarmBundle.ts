import { Bundle } from 'partita/http-kernel';

export class FarmBundle extends Bundle {}
