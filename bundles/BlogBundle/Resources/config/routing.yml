blog:
    resource: ../../Controller/PostController.ts
