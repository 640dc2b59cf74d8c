"""Gets an image from where the user has it, and makes it fit a light."""
