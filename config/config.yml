imports:
    - parameters.yml
    - security.yml
    - services.yml

framework:
    secret: '%env(APP_SECRET)%'
    enabled_locales: [en, fr]
    assets: { version_strategy: content_hash }

twig:
    globals:
        site_name: '%site.name%'
        demo_accounts: '@App\Security\DemoAccounts'

doctrine:
    dbal:
        url: '%env(resolve:DATABASE_URL)%'
    orm:
        auto_mapping: true
        resolve_target_entities:
            BlogBundle\Model\AuthorInterface: App\Entity\User
            BlogBundle\Entity\Post: App\Entity\Post
            BlogBundle\Entity\Comment: App\Entity\Comment
            UserBundle\Entity\User: App\Entity\User
            MenuBundle\Entity\Menu: App\Entity\MenuItem
            MenuBundle\Entity\Group: App\Entity\MenuGroup

user:
    remember_me: true
    target_route: blog_admin_post_index

blog:
    posts_per_page: '%site.posts_per_page%'
    roles: { author: ROLE_USER, editor: ROLE_EDITOR }
