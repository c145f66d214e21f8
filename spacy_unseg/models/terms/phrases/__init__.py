"""The candidates for terms and keywords, and what is known of each."""
