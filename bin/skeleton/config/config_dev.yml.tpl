# yaml-language-server: $schema=../var/config.schema.json
imports:
    - config.yml
