import { Bundle } from 'partita/http-kernel';

/** Provides the service `twig`, configured under the key `twig`. */
export class TwigBundle extends Bundle {
  override getDependencies(): string[] {
    return ['FrameworkBundle'];
  }
}
