"""The public face of a code: it checks arguments, documents and delegates."""
