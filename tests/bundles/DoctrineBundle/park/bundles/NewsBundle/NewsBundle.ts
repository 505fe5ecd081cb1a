import { Bundle } from 'partita/http-kernel';

export class NewsBundle extends Bundle {}
