"""The algorithms of the paper, as generators of events. They do not print, check or count."""
