"""The joint segmenter: nVBE, then the joint model of Chen, Chang and Pei (2014)."""
