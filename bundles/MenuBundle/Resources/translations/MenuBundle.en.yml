# Model-written.
navigation: Site
