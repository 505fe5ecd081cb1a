# Model-written, and not reviewed by a native speaker.
title: Blog
action:
    cancel: Annuler
    delete: Supprimer
    edit: Modifier
    save: Enregistrer
pages:
    label: Pages
    newer: Plus récents
    older: Plus anciens
    position: Page %page% sur %total%
sidebar:
    recent: Articles récents
    feed: Flux Atom
search:
    title: Chercher
    label: Chercher dans les articles
    results: '{0} Aucun résultat|{1} Un résultat|]1,Inf] %count% résultats'
    none: Aucun article ne contient tous ces mots.
tag:
    title: Étiquette « %name% »
category:
    list: Catégories
    add: Ajouter une catégorie
    edit: Modifier la catégorie
    delete: Supprimer cette catégorie ? Ses articles sont conservés.
    saved: La catégorie est enregistrée.
    deleted: La catégorie est supprimée.
post:
    all: Tous les articles
    own: Vos articles
    none: Il n’y a pas encore d’article ici.
    new: Nouvel article
    edit: Modifier cet article
    delete: Supprimer cet article et ses commentaires ?
    saved: L’article est enregistré.
    deleted: L’article est supprimé.
    scheduled: Programmé
    preview: Cet article est programmé. Les visiteurs ne le voient pas encore.
comment:
    count: '{0} Pas encore de commentaire|{1} Un commentaire|]1,Inf] %count% commentaires'
    label: Votre commentaire
    send: Publier le commentaire
    log_in: Connectez-vous pour commenter
    delete: Supprimer ce commentaire ?
    deleted: Le commentaire est supprimé.
form:
    name: Nom
    title: Titre
    summary: Résumé
    content: Texte
    content_help: Une ligne vide commence un paragraphe.
    category: Catégorie
    no_category: Aucune
    tags: Étiquettes
    tag: Étiquette
    add_tag: Ajouter une étiquette
    remove_tag: Retirer cette étiquette
    coverFile: Couverture
    cover_help: Une image JPEG, PNG, GIF ou WebP.
    removeCover: Retirer la couverture actuelle
    publishedAt: Date de publication (UTC)
    published_help: Laissez ce champ vide pour publier maintenant.
