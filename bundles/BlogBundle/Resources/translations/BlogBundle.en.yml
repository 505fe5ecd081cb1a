title: Blog
action:
    cancel: Cancel
    delete: Delete
    edit: Edit
    save: Save
pages:
    label: Pages
    newer: Newer
    older: Older
    position: Page %page% of %total%
sidebar:
    recent: Recent posts
    feed: Atom feed
search:
    title: Search
    label: Search the posts
    results: '{0} No results|{1} One result|]1,Inf] %count% results'
    none: No post has all of those words.
tag:
    title: Tagged “%name%”
category:
    list: Categories
    add: Add a category
    edit: Edit the category
    delete: Delete this category? Its posts stay.
    saved: The category is saved.
    deleted: The category is deleted.
post:
    all: All posts
    own: Your posts
    none: There are no posts here yet.
    new: New post
    edit: Edit this post
    delete: Delete this post and its comments?
    saved: The post is saved.
    deleted: The post is deleted.
    scheduled: Scheduled
    preview: This post is scheduled. Visitors cannot see it yet.
comment:
    count: '{0} No comments yet|{1} One comment|]1,Inf] %count% comments'
    label: Your comment
    send: Post the comment
    log_in: Log in to comment
    delete: Delete this comment?
    deleted: The comment is deleted.
form:
    name: Name
    title: Title
    summary: Summary
    content: Text
    content_help: An empty line starts a paragraph.
    category: Category
    no_category: None
    tags: Tags
    tag: Tag
    add_tag: Add a tag
    remove_tag: Remove this tag
    coverFile: Cover
    cover_help: A JPEG, PNG, GIF or WebP image.
    removeCover: Remove the current cover
    publishedAt: Publication date (UTC)
    published_help: Leave it empty to publish now.
