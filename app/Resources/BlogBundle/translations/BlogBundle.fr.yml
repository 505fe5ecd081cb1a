# Model-written, and not reviewed by a native speaker.
title: Notes sur Partita
