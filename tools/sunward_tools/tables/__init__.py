"""Makes the firmware's generated SPA modules from the terms that NREL published."""
