import { Bundle } from 'partita/http-kernel';

export class ZooBundle extends Bundle {}
