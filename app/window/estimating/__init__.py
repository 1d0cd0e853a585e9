"""The yard and the live price, in the window."""
