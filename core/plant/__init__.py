"""What Fiabo knows of a plant: its interventions, its equipment and its settings."""
