# Model-written; not reviewed by a native speaker.
You need to log in.: Debe iniciar sesión.
These credentials are not correct.: Estas credenciales no son correctas.
This account is disabled.: Esta cuenta está desactivada.
The form has expired. Please send it again.: El formulario ha caducado. Vuelva a enviarlo.
Too many logins have failed. Try again in a minute.: Han fallado demasiados inicios de sesión. Vuelva a intentarlo en un minuto.
Too many logins have failed. Try again in %minutes% minutes.: Han fallado demasiados inicios de sesión. Vuelva a intentarlo en %minutes% minutos.
