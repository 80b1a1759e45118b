"""How the taps run in time: one file for each kind of fading or motion."""
