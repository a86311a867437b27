"""Free layering: the prior of a ground whose number of layers is unknown."""
