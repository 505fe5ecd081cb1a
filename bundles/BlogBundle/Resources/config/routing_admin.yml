# The admin. Import it under a prefix, such as /admin. Its actions guard themselves.
blog_admin_posts:
    resource: '@BlogBundle/Controller/Admin/PostController.ts'
blog_admin_categories:
    resource: '@BlogBundle/Controller/Admin/CategoryController.ts'
