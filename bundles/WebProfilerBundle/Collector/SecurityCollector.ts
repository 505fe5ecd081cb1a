import {
  html,
  type Html,
  type Recorder,
  type Recording,
  showValue,
  type Snapshot,
  type PanelSummary,
} from 'partita/profiler';
import { decodePath } from 'partita/routing';
import type {
  AccessAttribute,
  FirewallMap,
  LoginFailureEvent,
  LoginSuccessEvent,
  RoleHierarchy,
  Token,
} from 'partita/security';
import { messageOf } from 'partita/support';
import { badge, code, facts, section, table } from '../Pages/widgets.ts';
import { Collector, ifSettled } from './Collector.ts';

interface Decision {
  attribute: string;
  subject: Snapshot;
  isGranted: boolean;
  votes: Array<{ voter: string; vote: boolean | null }>;
}

interface Login {
  authenticator: string;
  user: string | null;
  error: string | null;
}

export interface SecurityData {
  firewall: string | null;
  /** False when nothing asked who the user is. */
  isLoaded: boolean;
  user: string | null;
  userClass: string | null;
  roles: readonly string[];
  inheritedRoles: readonly string[];
  isRemembered: boolean;
  impersonator: string | null;
  logins: Login[];
  decisions: Decision[];
}

interface Verdict {
  attribute: AccessAttribute;
  subject: unknown;
  isGranted: boolean;
  votes: Array<{ voter: object; vote: boolean | undefined }>;
}

const nameOf = (token: Token | undefined): string | null => token?.user?.userIdentifier ?? null;
const verdictBadge = (isGranted: boolean): Html => (isGranted ? badge('granted', 'good') : badge('denied', 'error'));
const describeUser = ({ user, isLoaded }: SecurityData): string => user ?? (isLoaded ? 'anonymous' : 'user not needed');

export class SecurityCollector extends Collector<SecurityData> {
  readonly name = 'security';
  readonly label = 'Security';
  readonly icon = 'M12 3 4 6v6c0 5 4 8 8 9 4-1 8-4 8-9V6zM9 12l2 2 4-4';
  override readonly collectsLate = false;

  constructor(
    recorder: Recorder,
    private readonly firewalls: FirewallMap,
    private readonly hierarchy: RoleHierarchy,
  ) {
    super(recorder);
    this.hear<Verdict>('partita.access_decision', ({ attribute, subject, isGranted, votes }, recording) =>
      recording.add(this.name, {
        attribute: typeof attribute === 'string' ? attribute : attribute.expression,
        subject: recording.snapshot(subject ?? null, { depth: 1, values: 30 }),
        isGranted,
        votes: votes.map(({ voter, vote }) => ({
          voter: voter.constructor.name,
          vote: vote === undefined ? null : vote === true,
        })),
      } satisfies Decision),
    );
  }

  noteLogin({ authenticator, token }: LoginSuccessEvent): void {
    this.recorder.current?.add(this.name, { authenticator, user: nameOf(token), error: null } satisfies Login);
  }

  noteFailure({ authenticator, userIdentifier, error }: LoginFailureEvent): void {
    const login: Login = { authenticator, user: userIdentifier ?? null, error: messageOf(error.cause ?? error) };
    this.recorder.current?.add(this.name, login);
  }

  async collect(recording: Recording): Promise<SecurityData> {
    const { request } = recording;
    const visit = this.firewalls.findVisit(request);
    const token = await ifSettled(visit?.token);
    const roles = token?.roles ?? [];
    const entries = recording.entries<Decision | Login>(this.name);
    return {
      firewall:
        visit?.firewall ??
        this.firewalls.match(request, decodePath(request.pathInfo) ?? request.pathInfo)?.name ??
        null,
      isLoaded: token !== undefined,
      user: nameOf(token),
      userClass: token?.user?.constructor.name ?? null,
      roles,
      inheritedRoles: this.hierarchy.getReachableRoleNames(roles).filter((role) => !roles.includes(role)),
      isRemembered: token?.isRemembered ?? false,
      impersonator: nameOf(token?.originalToken),
      logins: entries.filter((entry) => 'authenticator' in entry),
      decisions: entries.filter((entry) => 'attribute' in entry),
    };
  }

  summarize(data: SecurityData): PanelSummary {
    const tone = data.logins.some(({ error }) => error !== null)
      ? 'error'
      : data.impersonator === null
        ? undefined
        : 'warning';
    const details = {
      Firewall: data.firewall ?? 'none',
      Roles: data.roles.join(', ') || 'none',
      Decisions: data.decisions.length,
    };
    return { value: describeUser(data), tone, details };
  }

  render(data: SecurityData): Html {
    const logins = data.logins.map(({ authenticator, user, error }) => [
      error === null ? badge('accepted', 'good') : badge('refused', 'error'),
      authenticator,
      user,
      error,
    ]);
    const decisions = data.decisions.map(({ attribute, subject, isGranted, votes }) => [
      verdictBadge(isGranted),
      code(attribute),
      subject !== null && showValue(subject, 0),
      votes.map(
        ({ voter, vote }) => html`<div>${voter} ${vote === null ? badge('abstained') : verdictBadge(vote)}</div>`,
      ),
    ]);
    return html`${facts({
      User: describeUser(data),
      Class: data.userClass,
      Login: data.user && (data.isRemembered ? 'by a remember-me cookie' : 'with credentials'),
      'Impersonated by': data.impersonator,
      Roles: data.roles.join(', ') || null,
      'Inherited roles': data.inheritedRoles.join(', ') || null,
      Firewall: data.firewall ?? 'none',
    })}
    ${logins.length > 0 && section('Logins', table(['Outcome', 'Authenticator', 'User', '*Reason'], logins))}
    ${decisions.length > 0 && section('Access decisions', table(['Outcome', '*Attribute', '*Subject', 'Votes'], decisions))}`;
  }
}
