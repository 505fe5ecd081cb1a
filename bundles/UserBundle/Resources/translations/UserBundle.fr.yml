# Model-written, and not reviewed by a native speaker.
field:
    email: Adresse e-mail
    password: Mot de passe
    current_password: Mot de passe actuel
    new_password: Nouveau mot de passe
    repeat_password: Répétez le mot de passe
    remember_me: Garder ma session ouverte
help:
    new_password: Utilisez au moins %min% caractères.
    profile_email: Une nouvelle adresse prend effet quand vous avez ouvert le lien que nous y envoyons.
    profile_password: Nécessaire seulement pour changer d’adresse.
link:
    login: Se connecter
    logout: Se déconnecter
    register: Créer un compte
    resend: Renvoyer l’e-mail de confirmation
    forgot: Mot de passe oublié ?
    new_link: Demander un nouveau lien
    choose_password: Choisir un autre mot de passe
    change_password: Changer de mot de passe
    profile: Revenir à votre profil
login:
    title: Connexion
    current: Votre session est ouverte avec %email%.
    submit: Se connecter
register:
    title: Créer un compte
    submit: Créer le compte
resend:
    title: Renvoyer l’e-mail de confirmation
    text: Saisissez l’adresse utilisée lors de votre inscription.
    submit: Envoyer le lien
check_mail:
    title: Consultez vos e-mails
    text: S’il reste une étape pour cette adresse, nous y avons envoyé un lien. Il peut mettre quelques minutes à arriver, ou se trouver dans vos indésirables.
confirm:
    title: Confirmez votre adresse
    text: Pour confirmer %email% et vous connecter, saisissez le mot de passe que vous avez choisi.
    submit: Confirmer et se connecter
reset_request:
    title: Réinitialiser votre mot de passe
    text: Saisissez l’adresse de votre compte, et nous y enverrons un lien.
    submit: Envoyer le lien
reset:
    title: Choisissez un nouveau mot de passe
    text: Il s’agit du compte %email%.
    submit: Enregistrer le mot de passe
profile:
    title: Votre profil
    submit: Enregistrer
change_password:
    title: Changer de mot de passe
    text: Vos sessions sur vos autres appareils seront fermées.
    submit: Enregistrer le mot de passe
confirm_email:
    title: Confirmez votre nouvelle adresse
    text: Vous vous connecterez désormais avec %email%.
    submit: Utiliser cette adresse
dead_link:
    title: Ce lien ne fonctionne plus
    text: Il a déjà servi, a expiré ou est incomplet. L’ouverture d’un lien nécessite aussi les cookies.
flash:
    confirmed: Votre adresse est confirmée.
    password_reset: Votre nouveau mot de passe est enregistré. Vous pouvez vous connecter.
    password_changed: Votre mot de passe a été changé.
    profile_saved: Votre profil est enregistré.
    email_pending: Votre profil est enregistré. Pour terminer le changement d’adresse, suivez l’e-mail envoyé à %email%.
    email_changed: Votre adresse est maintenant %email%.
error:
    password_needed: Saisissez votre mot de passe.
    wrong_password: Ce mot de passe est incorrect.
    email_taken: Un autre compte utilise maintenant %email%. Votre adresse reste donc inchangée.
    too_many: Il y a eu trop de tentatives. Réessayez dans une minute.|Il y a eu trop de tentatives. Réessayez dans %count% minutes.
mail:
    language: fr
    hours: Le lien ne sert qu’une fois, pendant une heure.|Le lien ne sert qu’une fois, pendant %count% heures.
    minutes: Le lien ne sert qu’une fois, pendant une minute.|Le lien ne sert qu’une fois, pendant %count% minutes.
    ignore: Si vous ne l’avez pas demandé, ignorez cet e-mail.
    confirmation:
        subject: Confirmez votre adresse
        message: Votre compte est presque prêt. Confirmez que cette adresse est bien la vôtre.
        action: Confirmer votre adresse
    already_registered:
        subject: Vous avez déjà un compte
        message: Quelqu’un a tenté de s’inscrire avec cette adresse, qui a déjà un compte. Rien n’y a changé. Si vous ne pouvez pas vous connecter, ou n’avez jamais confirmé l’adresse, choisissez un nouveau mot de passe.
        action: Choisir un nouveau mot de passe
    password_reset:
        subject: Réinitialisez votre mot de passe
        message: Quelqu’un a demandé à réinitialiser le mot de passe de votre compte.
        action: Choisir un nouveau mot de passe
    password_changed:
        subject: Votre mot de passe a changé
        message: Le mot de passe de votre compte vient de changer. Si ce n’était pas vous, réinitialisez-le sans attendre depuis la page de connexion.
    email_change:
        subject: Confirmez votre nouvelle adresse
        message: Quelqu’un a demandé à utiliser cette adresse pour son compte. Si c’était vous, confirmez-la.
        action: Confirmer votre nouvelle adresse
    email_changed:
        subject: Votre adresse a changé
        message: Votre compte utilise maintenant l’adresse %email%. Si ce n’était pas vous, contactez-nous sans attendre.
    email_taken:
        subject: Cette adresse a déjà un compte
        message: Quelqu’un a demandé à associer un autre compte à cette adresse. Elle en a déjà un, donc rien n’a changé.
