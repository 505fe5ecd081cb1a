# Git ignores this file. Copy it to the server, or set the variable there.
APP_SECRET=__SECRET__
