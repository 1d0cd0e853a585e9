"""The checker's part of the window: comments, signatures, and the changes since an earlier revision."""
