# Model-written; not reviewed by a native speaker.
You need to log in.: Vous devez vous connecter.
These credentials are not correct.: Ces identifiants ne sont pas corrects.
This account is disabled.: Ce compte a été désactivé.
The form has expired. Please send it again.: Le formulaire a expiré. Veuillez le renvoyer.
Too many logins have failed. Try again in a minute.: Trop de connexions ont échoué. Réessayez dans une minute.
Too many logins have failed. Try again in %minutes% minutes.: Trop de connexions ont échoué. Réessayez dans %minutes% minutes.
