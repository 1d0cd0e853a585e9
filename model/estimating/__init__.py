"""What a scaffold takes from the yard, and what it costs."""
