services:
    _defaults:
        bind:
            $allowsRegistration: '%user.registration%'
            $offersRememberMe: '%user.remember_me%'
            $targetRoute: '%user.target_route%'
            $passwordMinLength: '%user.password_min_length%'
            $sender: '%user.from%'
            $tokenLifetimes: '%user.token_lifetimes%'
            $responseTime: '%user.response_time%'
            $defaultUri: '%router.default_uri%'
            $environment: '%kernel.environment%'
            $debug: '%kernel.debug%'

    UserBundle\:
        resource: ../../{Account,Command,Controller,Form,Mail,Security,Token}

    UserBundle\Security\UserChecker:
        tags: [security.user_checker]
