"""evalf of a RootOf gives a root, and not just a place where a sign changes."""

import mpmath as mp
import pytest

from zudilin_shell import ZudilinError


@pytest.mark.parametrize(
    ("root", "cause"),
    [
        ("tan(_Z)-_Z, 1..2", "pole or a jump"),
        ("1/(_Z^2-Pi), 1..2", "pole or a jump"),
        ("GAMMA(_Z), -1/2..1/3", "pole or a jump"),
        ("floor(_Z)-1/2, 0..2", "pole or a jump"),
        ("arctan(1/(_Z-1)), 0..2", "pole or a jump"),
        ("abs(ln(-1+I*_Z)+I)-3, -1/10..1/5", "pole or a jump"),
        ("Re(arctan(2*I+_Z)), -1..2", "pole or a jump"),
        ("ln(_Z), -2..-1/2", "not be real"),
        ("_Z-1+I/10^80, 0..2", "not be real"),
    ],
)
def test_a_change_of_sign_is_not_enough(shell, root, cause):
    with pytest.raises(ZudilinError, match=f"no root.*{cause}"):
        shell(f"evalf(RootOf({root}), 10);")


@pytest.mark.parametrize(
    ("root", "function", "start"),
    [
        ("tan(_Z)-_Z, 4..23/5", lambda z: mp.tan(z) - z, 4.5),
        ("_Z^(1/3)+2^_Z-3, 1/2..2", lambda z: mp.cbrt(z) + 2**z - 3, 1.1),
        ("floor(_Z)+_Z-5/2, 0..2", lambda z: z - 1.5, 1),
        ("BesselJ(0,_Z), 2..3", mp.j0, 2.4),
        ("Psi(_Z), 1..2", mp.digamma, 1.5),
        ("abs(ln(_Z+I))-2, 1..9", lambda z: abs(mp.log(z + 1j)) - 2, 7),
        ("Im(Zeta(1/2+I*_Z)), 14..15", lambda z: mp.zeta(0.5 + 1j * z).imag, 14.1),
        ("hypergeom([1/3,1/2],[2],_Z)-21/20, 1/10..3/4", lambda z: mp.hyp2f1(1 / 3, 0.5, 2, z) - 1.05, 0.5),
    ],
)
def test_roots_agree_with_mpmath(shell, root, function, start):
    assert float(shell(f"evalf(RootOf({root}), 14);")) == pytest.approx(float(mp.findroot(function, start)), 1e-11)
