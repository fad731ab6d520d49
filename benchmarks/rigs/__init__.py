"""How often `overall` holds the truth on simulated rigs with ordinary imperfections."""
