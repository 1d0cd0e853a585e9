"""Where everything is to go, before any system has made it of parts."""
