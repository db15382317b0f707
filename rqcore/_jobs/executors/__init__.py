"""Running chunks on the user's executor. Only a call that is given one imports this."""
