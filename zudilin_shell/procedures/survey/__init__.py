"""Surveys: the plan of cases, their isolated computation, the results file, and the scheduling."""
