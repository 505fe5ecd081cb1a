# yaml-language-server: $schema=../var/config.schema.json
imports:
    - config.yml

framework:
    server: { public_max_age: 3600 }
