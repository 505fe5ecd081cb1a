menu:
    blog: Blog
    api: API
    login: Log in
    write: Write
    profile: Profile
    logout: Log out
home:
    title: Bundles that your app completes
    text: >-
        This blog is one bundle, its accounts are another, and its menu is a third. None knows the others: the
        application extends their entities and joins them in <code>config/config.yml</code>.
    read: Read the blog
    featured: Featured
footer:
    about: A demo of Partita. Its sample posts and accounts are made up.
    mail: Read the mail that it sends.
form:
    display_name: Public name
    display_name_help: It is shown with your posts and comments.
    featured: Feature it on the home page
login:
    demo: 'These demo accounts have the password <code>%password%</code>:'
    editor: edits every post
    author: edits its own
error:
    title: Error %status%
    403: Your account may not do this.
    404: There is no page at this address.
    429: That was too many requests. Try again in a minute.
    other: This request could not be answered.
    home: Go to the home page
