import { Bundle } from 'partita/http-kernel';

/** Wires connections, entity managers and mappings into an application, under the config key `doctrine`. */
export class DoctrineBundle extends Bundle {
  override getDependencies(): readonly string[] {
    return ['FrameworkBundle'];
  }
}
