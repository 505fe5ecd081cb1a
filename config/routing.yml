app:
    resource: ../app/Controller/

blog:
    resource: '@BlogBundle/Resources/config/routing.yml'
    prefix: /blog
    trailing_slash_on_root: false
