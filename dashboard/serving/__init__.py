"""How the dashboard is launched and reached."""
