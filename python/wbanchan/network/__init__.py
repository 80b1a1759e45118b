"""Who hears whom: the link file, its nodes and its links."""
