import { dynamic, hasEnvPlaceholder } from 'partita/config';
import { ContainerError, service, taggedLocator } from 'partita/dependency-injection';
import { RateLimit, RateLimiter, RateLimitListener, RateLimitStore } from 'partita/rate-limiter';
import { didYouMean, messageOf } from 'partita/support';
import { z } from 'zod';
import { argumentNameOf, defaultSeed } from '../naming.ts';
import { defineSection } from '../Section.ts';

/** Refuses what the class would refuse at run time. A new store or limiter has touched nothing yet. */
function acceptedBy<Value>(create: (value: Value) => unknown): (value: Value, context: z.RefinementCtx) => void {
  return (value, context) => {
    try {
      void (hasEnvPlaceholder(value) || create(value));
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
    }
  };
}

const interval = z
  .union([z.int(), z.string()])
  .superRefine(
    acceptedBy((given) => new RateLimiter({ name: '', limit: 1, interval: given }, new RateLimitStore('redis://_'))),
  );

const limiter = z
  .object({
    policy: z
      .enum(['fixed_window', 'sliding_window', 'no_limit'])
      .default('fixed_window')
      .describe('A fixed window starts with the first call; a sliding one also weighs the window before.'),
    limit: dynamic(z.int().positive()).optional().describe('The calls that each key may make in an interval.'),
    interval: interval.optional().describe('Seconds, or text such as "15 minutes".'),
  })
  .refine(
    (config) => config.policy === 'no_limit' || (config.limit !== undefined && config.interval !== undefined),
    'give "limit" and "interval", as in { limit: 100, interval: 1 minute }',
  );

export default defineSection({
  keys: {
    rate_limiter: z.object({
      dsn: z
        .string()
        .superRefine(acceptedBy((dsn) => new RateLimitStore(dsn)))
        .default('memory://')
        .describe('memory:// counts in each process by itself, redis://host for all. Login throttling uses it too.'),
      prefix_seed: z.string().min(1).optional().describe('Keeps applications apart on one Redis.'),
      limiters: z.record(z.string().regex(/^[A-Za-z][\w.-]*$/), limiter).default({}),
    }),
  },
  load({ rate_limiter: config }, container) {
    const names = Object.keys(config.limiters);
    container
      .register('rate_limiter.store', RateLimitStore)
      .setArguments([config.dsn, config.prefix_seed ?? defaultSeed(container)]);
    for (const [name, { policy, limit = 1, interval: length = 1 }] of Object.entries(config.limiters)) {
      container
        .register(`limiter.${name}`, RateLimiter)
        .setArguments([{ name, policy, limit, interval: length }, service('rate_limiter.store')])
        .addTag('rate_limiter', { name });
      container.setAlias(`${container.idOf(RateLimiter)} $${argumentNameOf(`${name}.limiter`)}`, `limiter.${name}`);
    }
    if (names.length > 0) {
      container
        .register('rate_limiter.listener', RateLimitListener)
        .setArguments([taggedLocator('rate_limiter', { indexBy: 'name' }), service('security', { optional: true })]);
    }
    container.registerAttributeForAutoconfiguration(RateLimit, (_definition, { value, member }, info) => {
      if (!names.includes(value.limiter)) {
        const hint = didYouMean(value.limiter, names) || ' Add it to framework.rate_limiter.limiters.';
        throw new ContainerError(
          'invalid_definition',
          `@RateLimit in ${info.name} names no limiter: "${value.limiter}".${hint}`,
          {
            location: info.methods.get(member ?? '')?.location ?? info.location,
          },
        );
      }
    });
  },
});
