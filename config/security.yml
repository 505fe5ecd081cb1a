security:
    providers:
        users:
            entity: { class: App\Entity\User }

    firewalls:
        main:
            user_checker: App\Security\DemoAccounts
            form_login: { login_path: user_login, default_target_path: blog_index }
            logout: { path: logout, target: home }
            remember_me: ~

    access_control:
        - { path: '^(/fr)?/admin(/|$)', roles: ROLE_USER }
