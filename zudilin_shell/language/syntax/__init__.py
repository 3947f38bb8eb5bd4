"""From text to syntax trees: statements, scripts and transcripts."""
