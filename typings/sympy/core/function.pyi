from .. import Function

class AppliedUndef(Function):
    name: str
