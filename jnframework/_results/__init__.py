"""What a run gives back, and its saved forms."""
