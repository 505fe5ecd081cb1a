import { messageOf } from '../support/index.ts';
import type { DataCollectorInterface } from './DataCollectorInterface.ts';
import { FORMAT_VERSION, newToken, parseProfile, type Profile, type ProfileSummary } from './Profile.ts';
import { ProfilerError } from './ProfilerError.ts';
import type { ProfileStorage } from './ProfileStorage.ts';
import type { Recording } from './recording/Recording.ts';

const LONGEST_URL = 2000;

export interface ProfileCriteria {
  /** A part of the URL or of the route's name. */
  readonly text?: string | undefined;
  readonly method?: string | undefined;
  /** A status, or its start: `4` finds 400 to 499. */
  readonly status?: string | number | undefined;
  readonly ip?: string | undefined;
  readonly since?: Date | undefined;
  readonly limit?: number | undefined;
}

const sizeOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value) ?? '');

function familyOf(profile: Profile): Profile[] {
  return [profile, ...profile.children.flatMap(familyOf)];
}

/** Makes profiles from recordings, and finds them again. */
export class Profiler {
  /** @internal In the order of the menu. */
  readonly collectors: readonly DataCollectorInterface[];

  /** @internal */
  constructor(
    private readonly storage: ProfileStorage,
    collectors: readonly DataCollectorInterface[],
  ) {
    this.collectors = [...collectors];
    for (const collector of this.collectors) {
      const first = this.collectors.find(({ name }) => name === collector.name)!;
      if (first !== collector || !/^[a-z][\w.-]*$/i.test(collector.name ?? '')) {
        const problem = first === collector ? 'is not one word' : `${first.constructor.name} has already`;
        const message = `The collector ${collector.constructor.name} has the name "${collector.name}", which ${problem}. Change its "name".`;
        throw new ProfilerError('invalid_collector', message);
      }
    }
  }

  /** The profile behind an `X-Debug-Token`, or that of a sub-request. */
  loadProfile(token: string): Profile | undefined {
    const main = this.storage.read(token.split('-')[0]!);
    return main && familyOf(main).find((profile) => profile.token === token);
  }

  /** Main requests, newest first. */
  find({ text = '', method, status = '', ip, since, limit }: ProfileCriteria = {}): ProfileSummary[] {
    const fits = (summary: ProfileSummary): boolean =>
      `${summary.url}\n${summary.route}`.toLowerCase().includes(text.toLowerCase()) &&
      (!method || summary.method === method.toUpperCase()) &&
      String(summary.status).startsWith(String(status)) &&
      (!ip || summary.ip === ip) &&
      summary.time >= (since?.getTime() ?? 0);
    return this.storage.list().filter(fits).slice(0, limit);
  }

  /** Stores an exported profile under a new token, so that it can replace none. */
  import(file: Uint8Array): Profile {
    this.checkImportSize(file.length);
    const profile = parseProfile(file);
    this.checkImportSize(sizeOf(profile));
    this.storage.write(profile);
    return profile;
  }

  /** @internal */
  checkImportSize(bytes: number): void {
    const { maxProfileSize } = this.storage;
    if (bytes > maxProfileSize) {
      const message = `The file has ${bytes} bytes, and a profile may have ${maxProfileSize}. Use a file that "Export" gave.`;
      throw new ProfilerError('invalid_profile', message);
    }
  }

  /** Removes all profiles. */
  clear(): void {
    this.storage.clear();
  }

  /** @internal Collects and stores. With `earlier`, it updates that profile from the late collectors. */
  async save(recording: Recording, earlier?: Profile): Promise<Profile> {
    const collected = await this.collect(recording, earlier?.token ?? newToken(), earlier);
    // Last, since any collector may have met a secret that another's data holds too.
    const profile = recording.secrets.scrub(collected);
    this.shrink(profile);
    if (earlier === undefined || this.storage.has(profile.token)) {
      this.storage.write(profile);
    }
    return profile;
  }

  private async collect(recording: Recording, token: string, earlier: Profile | undefined): Promise<Profile> {
    const collectors = { ...earlier?.collectors } as Profile['collectors'];
    const notes = { ...earlier?.notes };
    for (const collector of this.collectors.filter(({ collectsLate }) => earlier === undefined || collectsLate)) {
      const { name } = collector;
      try {
        const data = await collector.collect(recording);
        collectors[name] = collector.takesSnapshots ? data : recording.snapshot(data, { depth: 12, values: 20_000 });
      } catch (error) {
        notes[name] = `The collector failed: ${messageOf(error)}`;
      }
    }
    for (const [name, count] of recording.dropped) {
      notes[name] = `The limit of one request was reached, so ${count} more were not recorded.`;
    }
    const children: Profile[] = [];
    for (const [at, child] of recording.children.entries()) {
      children.push(earlier?.children[at] ?? (await this.collect(child, `${token}-${at + 1}`, undefined)));
    }
    const { request, url } = recording;
    return {
      version: FORMAT_VERSION,
      token,
      time: Math.round(performance.timeOrigin + recording.startedAt),
      method: recording.method,
      url: url.length > LONGEST_URL ? `${url.slice(0, LONGEST_URL)}…` : url,
      status: recording.response?.status ?? 500,
      ip: recording.ip,
      route: String(request.attributes.get('_route', '')),
      duration: recording.duration,
      isImported: false,
      collectors,
      notes,
      children,
    };
  }

  /** Leaves out the largest collectors' data until the profile fits, and says so in its place. */
  private shrink(profile: Profile): void {
    const note = 'The data was left out, since the profile was larger than one may be.';
    // An import adds a few bytes.
    let excess = sizeOf(profile) + 1024 - this.storage.maxProfileSize;
    if (excess <= 0) {
      return;
    }
    const parts = familyOf(profile).flatMap((owner) =>
      Object.entries(owner.collectors).map(([name, data]) => ({ owner, name, size: sizeOf(data) })),
    );
    for (const { owner, name, size } of parts.sort((left, right) => right.size - left.size)) {
      if (excess > 0) {
        delete owner.collectors[name];
        owner.notes[name] = note;
        excess -= size - sizeOf(note);
      }
    }
  }
}
