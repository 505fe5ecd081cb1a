imports:
    - config.yml

framework:
    logger: { terminal: error }
    server: { public_max_age: 3600 }
