# For development only, so it can be committed.
APP_SECRET=__SECRET__
