"""Prints the folder, for the paths of the SQL extension and the GAP package."""

from . import PREFIX

print(PREFIX)
