# Defaults for every environment. These win over them, in this order: .env.local, .env.<env>, .env.<env>.local,
# and real environment variables. Git ignores the .local files, so secrets go there.
APP_ENV=dev
DATABASE_URL="sqlite:///%kernel.var_dir%/data.sqlite"
