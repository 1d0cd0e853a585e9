"""From an assembly to a frame. It reads where parts are and what joins them, never what they are called."""
