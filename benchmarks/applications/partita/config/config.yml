framework:
    secret: '%env(APP_SECRET)%'

doctrine:
    dbal:
        url: '%env(DATABASE_URL)%'
    orm:
        auto_mapping: true

security:
    providers:
        users:
            memory:
                users:
                    ann: { password: secret, roles: [ROLE_ADMIN] }
    # No benchmark is about hashing.
    password_hashers:
        default: { algorithm: plaintext }
    firewalls:
        main:
            form_login: { login_path: /login, check_path: /login }
            logout: ~
    access_control:
        - { path: ^/admin, roles: ROLE_ADMIN }

services:
    App\:
        resource: ../app
        exclude: ../app/{Entity,Resources,AppKernel.ts,console.ts}
