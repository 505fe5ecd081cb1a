import { PartitaError } from 'partita/support';

/** An asset, a package or a manifest that is not there or cannot be read. */
export class AssetError extends PartitaError<'asset_not_found' | 'unknown_package' | 'invalid_manifest'> {}
