import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../support/index.ts';
import { FORMAT_VERSION, isToken, type Profile, type ProfileSummary } from './Profile.ts';

const MEGABYTE = 1024 * 1024;

/** Keeps the latest profiles, one file each, so that they outlive a restart and several processes can share them. */
export class ProfileStorage {
  /** The bytes that one profile may have. */
  readonly maxProfileSize: number;
  private summaries = new Map<string, ProfileSummary | undefined>();

  constructor(
    private readonly directory: string,
    private readonly maxProfiles: number,
    private readonly maxMegabytes: number,
  ) {
    this.maxProfileSize = Math.floor(Math.min(maxMegabytes, 4) * MEGABYTE);
  }

  has(token: string): boolean {
    return isToken(token) && existsSync(this.fileOf(token));
  }

  /** Undefined for a profile that is gone, damaged or of a later format. */
  read(token: string): Profile | undefined {
    try {
      const profile = isToken(token) ? (JSON.parse(readFileSync(this.fileOf(token), 'utf8')) as Profile) : undefined;
      return profile?.version === FORMAT_VERSION ? profile : undefined;
    } catch {
      return undefined;
    }
  }

  /** Stores a profile, and removes the oldest ones that are then beyond the limits. */
  write(profile: Profile): void {
    mkdirSync(this.directory, { recursive: true, mode: 0o700 });
    writeFileAtomically(this.fileOf(profile.token), JSON.stringify(profile));
    let size = 0;
    for (const [position, token] of this.tokens().entries()) {
      size += statSync(this.fileOf(token), { throwIfNoEntry: false })?.size ?? 0;
      if (position >= this.maxProfiles || size > this.maxMegabytes * MEGABYTE) {
        rmSync(this.fileOf(token), { force: true });
      }
    }
  }

  /** Newest first. */
  list(): ProfileSummary[] {
    this.summaries = new Map(this.tokens().map((token) => [token, this.summaries.get(token) ?? this.summarize(token)]));
    return [...this.summaries.values()].filter((summary) => summary !== undefined);
  }

  clear(): void {
    this.tokens().forEach((token) => rmSync(this.fileOf(token), { force: true }));
  }

  private summarize(token: string): ProfileSummary | undefined {
    const profile = this.read(token);
    if (profile === undefined) {
      return undefined;
    }
    const { time, method, url, status, ip, route, duration, isImported } = profile;
    return { token, time, method, url, status, ip, route, duration, isImported };
  }

  private tokens(): string[] {
    const files = existsSync(this.directory) ? readdirSync(this.directory) : [];
    return files
      .map((file) => file.replace(/\.json$/, ''))
      .filter(isToken)
      .sort()
      .reverse();
  }

  private fileOf(token: string): string {
    return join(this.directory, `${token}.json`);
  }
}
