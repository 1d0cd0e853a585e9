"""What towers and birdcages share: they are working scaffolds on a rectangular grid of standards."""
