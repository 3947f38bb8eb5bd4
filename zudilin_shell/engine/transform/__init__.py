"""The t-transform, the peak, the gamma formula and the slow definition."""
