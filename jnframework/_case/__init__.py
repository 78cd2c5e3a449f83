"""What the user asks for: aircraft, flight, observers and options."""
