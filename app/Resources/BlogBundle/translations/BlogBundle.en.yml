title: Notes on Partita
