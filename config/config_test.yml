imports:
    - config.yml

framework:
    logger: { level: warn }
