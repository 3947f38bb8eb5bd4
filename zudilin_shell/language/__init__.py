"""The part of Maple's language that users type: its grammar, values and evaluator."""
