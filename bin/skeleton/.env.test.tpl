APP_SECRET=not-a-secret-for-tests-only
# A database for each of Vitest's workers, so that they do not wait for each other.
DATABASE_URL="sqlite:///%kernel.var_dir%/test-${VITEST_POOL_ID:-0}.sqlite"
