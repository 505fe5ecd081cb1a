imports:
    - config.yml

framework:
    logger: { level: warn }

security:
    password_hashers:
        default: { memory_cost: 8, time_cost: 1 }

user:
    response_time: 0
