# Model-written; not reviewed by a native speaker.
You need to log in.: Sie müssen sich anmelden.
These credentials are not correct.: Diese Zugangsdaten stimmen nicht.
This account is disabled.: Dieses Konto ist deaktiviert.
The form has expired. Please send it again.: Das Formular ist abgelaufen. Bitte senden Sie es erneut.
Too many logins have failed. Try again in a minute.: Zu viele Anmeldungen sind fehlgeschlagen. Versuchen Sie es in einer Minute erneut.
Too many logins have failed. Try again in %minutes% minutes.: Zu viele Anmeldungen sind fehlgeschlagen. Versuchen Sie es in %minutes% Minuten erneut.
