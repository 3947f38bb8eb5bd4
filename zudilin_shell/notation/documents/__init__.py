"""Help pages, articles and tables as blocks, and their text, LaTeX and Markdown. It needs no SymPy."""
