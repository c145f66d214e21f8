"""Named entities: a chain CRF over words, which marks each word's place in an entity."""
