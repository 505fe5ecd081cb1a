# Model-written; not reviewed by a native speaker.
You need to log in.: You need to log in.
These credentials are not correct.: These credentials are not correct.
This account is disabled.: This account is disabled.
The form has expired. Please send it again.: The form has expired. Please send it again.
Too many logins have failed. Try again in a minute.: Too many logins have failed. Try again in a minute.
Too many logins have failed. Try again in %minutes% minutes.: Too many logins have failed. Try again in %minutes% minutes.
