# yaml-language-server: $schema=../var/config.schema.json
security:
    providers:
        # With a user entity: users: { entity: { class: App\Entity\User, property: email } }
        users: { memory: ~ }

    firewalls:
        main:
            provider: users
            # form_login: { login_path: login }
            # logout: ~

    # access_control:
    #     - { path: ^/admin, roles: ROLE_ADMIN }
