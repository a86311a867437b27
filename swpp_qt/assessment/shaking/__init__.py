"""How the ground amplifies shaking."""
