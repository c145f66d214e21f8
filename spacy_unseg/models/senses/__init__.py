"""Word senses as mixtures of concepts (Chang, Pei and Chen 2014)."""
