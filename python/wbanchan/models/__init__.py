"""What the standards say: frozen parameter tables and the laws that draw from them."""
