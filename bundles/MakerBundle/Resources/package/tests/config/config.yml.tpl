framework:
    secret: not-a-secret-for-tests-only
    cache: { app: 'memory://' }
    session: { dsn: 'memory://' }

doctrine:
    dbal:
        # A database for each of Vitest's workers.
        url: 'sqlite:///%kernel.var_dir%/data-%env(VITEST_POOL_ID)%.sqlite'

parameters:
    env(VITEST_POOL_ID): dev
