# Model-written.
field:
    email: Email address
    password: Password
    current_password: Current password
    new_password: New password
    repeat_password: Repeat the password
    remember_me: Keep me logged in
help:
    new_password: Use at least %min% characters.
    profile_email: A new address counts once you have opened the link that we send to it.
    profile_password: Needed only to change the address.
link:
    login: Log in
    logout: Log out
    register: Create an account
    resend: Send the confirmation mail again
    forgot: Forgot your password?
    new_link: Ask for a new link
    choose_password: Choose another password
    change_password: Change your password
    profile: Back to your profile
login:
    title: Log in
    current: You are logged in as %email%.
    submit: Log in
register:
    title: Create an account
    submit: Create the account
resend:
    title: Send the confirmation mail again
    text: Enter the address that you registered with.
    submit: Send the link
check_mail:
    title: Check your mail
    text: If there is a next step for this address, we have sent it a link. It may take a few minutes, or be in your spam folder.
confirm:
    title: Confirm your address
    text: To confirm %email% and log in, enter the password that you chose.
    submit: Confirm and log in
reset_request:
    title: Reset your password
    text: Enter the address of your account, and we will send it a link.
    submit: Send the link
reset:
    title: Choose a new password
    text: This is for the account %email%.
    submit: Save the password
profile:
    title: Your profile
    submit: Save
change_password:
    title: Change your password
    text: This logs you out on your other devices.
    submit: Save the password
confirm_email:
    title: Confirm your new address
    text: From now on, you will log in with %email%.
    submit: Use this address
dead_link:
    title: This link no longer works
    text: It has been used, has expired or is incomplete. Opening a link also needs cookies.
flash:
    confirmed: Your address is confirmed.
    password_reset: Your new password is saved. You can log in with it.
    password_changed: Your password is changed.
    profile_saved: Your profile is saved.
    email_pending: Your profile is saved. To finish changing your address, follow the mail that we have sent to %email%.
    email_changed: Your address is now %email%.
error:
    password_needed: Enter your password.
    wrong_password: This password is not correct.
    email_taken: Another account now uses %email%, so your address stays as it was.
    too_many: There have been too many attempts. Try again in a minute.|There have been too many attempts. Try again in %count% minutes.
mail:
    language: en
    hours: The link works once, for an hour.|The link works once, for %count% hours.
    minutes: The link works once, for a minute.|The link works once, for %count% minutes.
    ignore: If you did not ask for it, ignore this mail.
    confirmation:
        subject: Confirm your address
        message: Your account is nearly ready. Confirm that this address is yours.
        action: Confirm your address
    already_registered:
        subject: You already have an account
        message: Someone tried to register with this address, which already has an account. Nothing in it has changed. If you cannot log in, or never confirmed the address, choose a new password.
        action: Choose a new password
    password_reset:
        subject: Reset your password
        message: Someone asked to reset the password of your account.
        action: Choose a new password
    password_changed:
        subject: Your password has changed
        message: The password of your account has just changed. If that was not you, reset it from the login page at once.
    email_change:
        subject: Confirm your new address
        message: Someone asked to use this address for their account. If that was you, confirm it.
        action: Confirm your new address
    email_changed:
        subject: Your address has changed
        message: Your account now uses the address %email%. If that was not you, contact us at once.
    email_taken:
        subject: This address already has an account
        message: Someone asked to move another account to this address. It already has one, so nothing has changed.
