imports:
    - config.yml
