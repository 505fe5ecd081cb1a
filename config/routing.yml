app:
    resource: ../app/Controller/

user:
    resource: '@UserBundle/Resources/config/routing.yml'
    prefix: { en: '', fr: /fr }

# The firewall answers it.
logout:
    path: { en: /logout, fr: /fr/logout }

blog:
    resource: '@BlogBundle/Resources/config/routing.yml'
    prefix: { en: /blog, fr: /fr/blog }
    trailing_slash_on_root: false

blog_admin:
    resource: '@BlogBundle/Resources/config/routing_admin.yml'
    prefix: { en: /admin, fr: /fr/admin }
