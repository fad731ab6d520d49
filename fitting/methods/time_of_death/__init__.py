"""The time since death, by Henssge's curve and by conduction."""
