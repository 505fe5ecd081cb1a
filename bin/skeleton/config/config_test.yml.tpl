# yaml-language-server: $schema=../var/config.schema.json
imports:
    - config.yml

# What is kept in memory ends with each test.
framework:
    cache: { app: 'memory://' }
    session: { dsn: 'memory://' }

# Strong hashes would only slow the tests down.
security:
    password_hashers:
        default: { memory_cost: 8, time_cost: 1 }
