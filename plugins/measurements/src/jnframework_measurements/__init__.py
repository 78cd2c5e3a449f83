"""Sound level meters' logs, and predictions set against them."""
