import { dynamic } from 'partita/config';
import { z } from 'zod';
import { addresses, list, methods, name, hostPattern, pathPattern, serviceId } from './common.ts';
import { firewall } from './firewall.ts';

const hasher = z.preprocess(
  (value) => (typeof value === 'string' ? { algorithm: value } : value),
  z.object({
    algorithm: z.enum(['auto', 'argon2id', 'bcrypt', 'plaintext']).optional().describe('By default auto: Argon2id.'),
    memory_cost: dynamic(z.int().min(8).max(4_194_304)).optional().describe('Argon2id: KiB. By default 65536.'),
    time_cost: dynamic(z.int().min(1)).optional().describe('Argon2id: passes. By default 3.'),
    cost: dynamic(z.int().min(4).max(31)).optional().describe('bcrypt. By default 13.'),
    id: serviceId.optional().describe('A service that implements PasswordHasherInterface, in place of the rest.'),
    migrate_from: list.optional().describe('Named hashers whose hashes are still read, and upgraded at login.'),
  }),
);

const memoryUser = z.object({
  password: z.string('expected the hash as text in quotes; security:hash-password makes one').nullish(),
  roles: list.default([]),
  enabled: z.boolean().default(true),
});

const provider = z
  .object({
    memory: z.object({ users: z.record(z.string(), memoryUser).default({}) }).optional(),
    entity: z
      .object({
        class: z.string().describe('An entity, or an interface or a mapped superclass that one stands for.'),
        property: z.string().optional().describe("Without it, the repository's loadUserByIdentifier() is used."),
        manager_name: z.string().optional().describe('The entity manager. By default the one that maps the class.'),
      })
      .optional(),
    chain: z.object({ providers: list }).optional(),
    id: serviceId.optional().describe('A service that implements UserProviderInterface.'),
  })
  .refine(
    (kinds) => Object.values(kinds).filter(Boolean).length === 1,
    'give one of "memory", "entity", "chain" and "id"',
  );

const rule = z
  .object({
    path: pathPattern.optional().describe('A regular expression for the decoded path.'),
    route: z.string().optional().describe('The name of a route.'),
    host: hostPattern.optional().describe('A regular expression for the host, in any case.'),
    port: dynamic(z.int().min(1).max(65_535)).optional(),
    methods: methods.optional(),
    ips: addresses.optional().describe('Addresses and ranges. A request from elsewhere goes on to the next rule.'),
    roles: list.default([]).describe('Any one of them, or allow_if, lets a request pass.'),
    allow_if: z.string().optional().describe('An expression.'),
    requires_channel: z.enum(['http', 'https']).optional().describe('A request with the other scheme is redirected.'),
  })
  .refine(
    ({ roles, allow_if: condition, requires_channel: channel }) =>
      roles.length > 0 || (condition ?? channel) !== undefined,
    'this rule lets everybody pass. Give it "roles" or "allow_if"; if that is meant, roles: PUBLIC_ACCESS',
  );

export const security = z.object({
  password_hashers: z
    .record(z.string(), hasher)
    .default({})
    .describe('By user class, "default", or a name for migrate_from.'),
  providers: z.record(name, provider).default({}),
  firewalls: z.record(name, firewall).default({}).describe('The first that fits a request applies.'),
  access_control: z
    .preprocess((value) => value ?? [], z.array(rule))
    .default([])
    .describe('The first rule that fits a request decides.'),
  role_hierarchy: z.record(z.string(), list).default({}).describe('The roles that each role includes.'),
  access_decision_manager: z.object({
    strategy: z
      .enum(['affirmative', 'consensus', 'unanimous', 'priority'])
      .optional()
      .describe('By default affirmative.'),
    strategy_service: serviceId.optional().describe('A service that implements AccessDecisionStrategyInterface.'),
    allow_if_all_abstain: z.boolean().optional().describe('By default false.'),
    allow_if_equal_granted_denied: z.boolean().optional().describe('For consensus. By default true.'),
  }),
});

export type SecurityConfig = z.output<typeof security>;
