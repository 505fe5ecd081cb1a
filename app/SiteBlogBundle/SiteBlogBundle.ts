import { Bundle } from 'partita';

/** A child of BlogBundle: its controllers take over those of the same name. */
export class SiteBlogBundle extends Bundle {
  override getParent(): string {
    return 'BlogBundle';
  }
}
