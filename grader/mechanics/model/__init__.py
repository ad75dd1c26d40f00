"""The description of a structure: members, supports and loads."""
