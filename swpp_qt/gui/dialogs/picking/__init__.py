"""The f-k and MASW dialogs, and the pick editor that they share."""
