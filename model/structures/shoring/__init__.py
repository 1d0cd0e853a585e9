"""What falsework and load-bearing towers share: legs with jacks, on a grid."""
