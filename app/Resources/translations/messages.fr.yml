# Model-written, and not reviewed by a native speaker.
menu:
    blog: Blog
    api: API
    login: Connexion
    write: Écrire
    profile: Profil
    logout: Déconnexion
home:
    title: Des bundles que votre application complète
    text: >-
        Ce blog est un bundle, ses comptes en sont un autre et son menu un troisième. Aucun ne connaît les autres :
        l’application étend leurs entités et les relie dans <code>config/config.yml</code>.
    read: Lire le blog
    featured: À la une
footer:
    about: Une démonstration de Partita. Ses articles et ses comptes d’exemple sont fictifs. Le français est écrit par un modèle de langage.
    mail: Lire les courriels qu’elle envoie.
form:
    display_name: Nom public
    display_name_help: Il accompagne vos articles et vos commentaires.
    featured: Mettre à la une
login:
    demo: 'Ces comptes de démonstration ont le mot de passe <code>%password%</code> :'
    editor: modifie tous les articles
    author: modifie les siens
error:
    title: Erreur %status%
    403: Votre compte n’a pas le droit de faire cela.
    404: Il n’y a pas de page à cette adresse.
    429: Il y a eu trop de requêtes. Réessayez dans une minute.
    other: Cette requête n’a pas pu aboutir.
    home: Aller à l’accueil
