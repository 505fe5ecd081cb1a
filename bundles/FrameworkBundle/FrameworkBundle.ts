import { Bundle } from 'partita/http-kernel';

/** Wires the components into an application, under the config key `framework`. */
export class FrameworkBundle extends Bundle {}
