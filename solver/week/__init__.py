"""What the recorded days come to, and what another fleet would have done on them."""
