# Model-written, and not reviewed by a native speaker.
blog.conflict: Quelqu’un a enregistré le même nom au même moment. Enregistrez de nouveau, en choisissant encore le fichier éventuel.
