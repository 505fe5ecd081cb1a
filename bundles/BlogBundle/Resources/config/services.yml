services:
    _defaults:
        bind: { $postsPerPage: '%blog.posts_per_page%' }

    BlogBundle\Controller\:
        resource: ../../Controller
