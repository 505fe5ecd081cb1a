# Model-written, and not reviewed by a native speaker.
navigation: Rubriques du site
