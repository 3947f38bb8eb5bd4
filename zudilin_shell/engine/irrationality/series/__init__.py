"""The theorem on series and Barnes integrals. docs/proofs.md has its proof."""
