"""The names that stand for a procedure wherever they occur unassigned.

They are those of the first release, and the list never grows. The name of any later procedure is an ordinary name
until it is called, so that a script in which it is an unknown keeps working.
"""

_NAMES = """
AperyLimit ApplyOpe Asy ContFrac Convergence CrL Delta FindMaxk Findrec GAMMA Im O Paper Paper2 PaperG Psi RF Re
RecLimit Record Recurrence RootOf SeqFromRec SumRec Survey Terms Verify ZT Zeilberger Zeta abs add arctan arctanh
binomial ceil coeff convert cos cosh degree denom eval evalb evalf exp expand ezra ezra1 ezraG ezraSt factor
factorial floor harmonic hypergeom identify if ifelse igcd ilcm iquo irem latex lhs ln log lprint map max min mul
nops normal numer op piecewise pochhammer print remove rhs select seq series simplify sin sinh sort sqrt subs sum
table tan tanh time type unassign zeil
"""
RESERVED = frozenset(_NAMES.split())
