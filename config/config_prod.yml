imports:
    - config.yml

framework:
    logger: { terminal: error }
    server: { public_max_age: 3600 }
    router: { default_uri: '%env(APP_URL)%' }
    http_cache: { enabled: true }
