"""From a limit to an irrationality measure: the sizes of its linear forms, and the law of their denominators."""
