"""LTI 1.3 and its services as they go over the wire. Nothing here touches the database."""
