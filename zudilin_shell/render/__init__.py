"""Values and documents as tables, plain text, JSON, LaTeX and plots."""
