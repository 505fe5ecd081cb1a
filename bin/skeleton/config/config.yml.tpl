# yaml-language-server: $schema=../var/config.schema.json
imports:
    - security.yml
    - services.yml

framework:
    secret: '%env(APP_SECRET)%'

twig:
    globals:
        site_name: '__NAME__'

doctrine:
    dbal:
        url: '%env(resolve:DATABASE_URL)%'
    orm:
        auto_mapping: true
