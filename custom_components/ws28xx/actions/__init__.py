"""The actions: one file for each group. `services.py` lists the groups."""
