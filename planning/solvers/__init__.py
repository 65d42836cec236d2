"""The native methods of `solve`, and the checks that their answers go through."""
