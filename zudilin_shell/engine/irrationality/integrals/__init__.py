"""The theorem on integrals of rational functions. docs/proofs.md has its proof."""
