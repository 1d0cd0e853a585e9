"""Weights that both the layouts and the analysis use."""

GRAVITY = 9.81e-3  # kN for each kg
CONCRETE_WEIGHT = 25.0  # kN/m³, EN 12812 8.2.2.1.1
SHEETING = 0.018  # m: the plywood between the secondaries and the concrete (assumed)
SHEETING_WEIGHT = 0.11  # kN/m² of that plywood (assumed)
