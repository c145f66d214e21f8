"""The word lattice: a semi-Markov CRF (Sarawagi and Cohen 2004) over listed and spelled words."""
