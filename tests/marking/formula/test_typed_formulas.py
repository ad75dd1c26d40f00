"""Formulas as students type them, and wrong ones that are very nearly right."""

import pytest

from grader import check
from tests.support.verdicts import answers

UNITS = {
    **dict.fromkeys(["L", "a", "b", "c", "d", "e", "x", "delta", "L1", "L2"], "m"),
    **dict.fromkeys(["P", "P1", "P2", "R_A", "EA"], "N"),
    **dict.fromkeys(["w", "w0", "k", "w_found"], "N/m"),
    **dict.fromkeys(["M", "Me", "M_0", "M_a"], "N*m"),
    **dict.fromkeys(["theta", "theta_B", "nu", "phi"], ""),
    **dict.fromkeys(["T1", "T2", "dT"], "K"),
    **dict.fromkeys(["I", "I1"], "m^4"),
    "E": "Pa",
    "EI": "N*m^2",
    "alpha": "1/K",
    "A": "m^2",
}


def question(reference, symbols, **more):
    return {"reference": reference, "symbols": {s: UNITS[s] for s in symbols.split()}, **more}


TIP = question("P*L^3/(3*E*I)", "P L E I")
ON_4 = {"domain": {"x": ["0", "4"]}}
ON_L = {"domain": {"x": ["0", "L"]}}
A_IN_L = {"domain": {"a": ["0", "L"]}}

READING = [
    *answers(
        TIP,
        correct="""
        PL^3/(3EI) ;; P L^3 / 3 E I ;; L^3P/3IE ;; PLLL/3EI ;; P(L^3)/(3(E)(I)) ;; (P)(L)^3/(3EI)
        P.L^3/(3.E.I) ;; P•L³÷(3•E•I) ;; P⋅L^(3)∕(3EI) ;; PL^{3}/{3EI} ;; PL**3/3/E/I ;; PLˆ3/3EI
        (1/3)PL^3/EI ;; 1/3*PL^3/EI ;; 1/3(PL^3/EI) ;; ⅓PL³/EI ;; ⅓ · PL³/(EI) ;; 1/(3EI)*PL^3
        PL^3/EI/3 ;; PL^3/EI*1/3 ;; PL^3E^-1I^-1/3 ;; PL³(3EI)⁻¹ ;; 3^-1 PL^3/EI ;; +PL^3/3EI
        0,333PL^3/EI ;; 0,3333·P·L³/(E·I) ;; 3.33e-1PL^3/EI ;; 3.33E-1*PL^3/EI
        3.33x10^-1 PL^3/EI ;; 3.33×10⁻¹PL³/EI ;; 16PL^3/48EI ;; PL^3/3EI. ;; РL^3/3ЕI ;; 𝑃𝐿³/3𝐸𝐼
        〖PL〗^1 L^2/3EI ;; PL^3/3.0EI ;; PL^3/(3 * EI) ;; -(-PL^3/3EI) ;; |-PL^3/3EI|
        PL^3/3EI + 0 ;; P L ^ 3 / 3EI ;; 0.33PL^3/EI ;; 1.01PL^3/3EI ;; 0.99PL^3/3EI
        sqrt(P^2L^6)/3EI ;; PL^3/√9EI ;; PL^3/3EI; ;; y_B=PL^3/3EI ;; δ_max ≈ 0.333PL³/EI
        v(L) = PL^3/3EI ;; Delta = PL^3/3EI ;; =PL^3/3EI ;; 1/3EI*PL^3 ;; P/3EI(L^3) ;; P/(3EI)L^3
        1/(3EI) PL^3 ;; 1/EI(PL^3/3) ;; pL^3/3EI ;; Pl^3/3EI ;; PL^3/3El ;; PL^3/3ei ;; PL^3/3eI
        EIy = PL^3/3
        """,
        incorrect="""
        PL^3/3*EI ;; PL^3/3E*I ;; (PL)^3/3EI ;; P^3L/3EI ;; PL^3/3E/I^-1 ;; 3PL^3/EI ;; PL^3/3+EI
        0.3PL^3/EI ;; 0.34PL^3/EI ;; 1.0101PL^3/3EI ;; 0.9899PL^3/3EI ;; PL^3.001/3EI ;; 0 ;; 1/3
        PL^3/3EI + 1e-9 ;; PL^3/3EI + 1e-9L ;; PL^3/3EI + P ;; PL^3/3EI*(1 + 1e-6PL^2/EI)
        PL^3EI/3 ;; PL^3/3EI*L^4/I ;; 1/3 EI PL^3 ;; PL^3/(3E)*I ;; min(PL^3/3EI, 1e6L)
        PL^3/EI*(0.333-0.01) ;; EI*y = PL^3/3EI ;; lambda: 1
        """,
        invalid="""
        1/3PL^3 ;; FL^3/3EI ;; PL^3/3EI + C ;; PL^^3/3EI ;; PL^/3EI ;; PL^3//3EI ;; *PL^3/3EI
        PL^3/3EI) ;; (PL^3/3EI] ;; PL^3/() ;; PL^3/3EI = 8 ;; P(L)3/3EI ;; PL^3/3EI, PL^2/2EI
        PL^3/3EI; 0 ;; PL^3/3EI mm ;; PL^3/3EI down ;; PL^3/0 ;; PL = 3 ;; PL^3/(L-L) ;; sqrt(-P)
        iPL^3/3EI ;; P!L ;; PL^3/3EI% ;; L^9^9^9 ;; x ;; |PL ;; __import__('os') ;; P.__class__
        P if L else E ;; 1 2 PL ;; P_L ;; sin ;; sin() ;; +-PL^3/3EI ;; ∓PL^3/3EI ;; max(P)
        sqrt(P, L) ;; log(L) ;; PL^3/3EI > 0 ;; (PL^3/3EI, 0)
        """,
    ),
    *answers(
        TIP,
        correct=r"""
        \frac{PL^3}{3EI} ;; \frac{PL^{3}}{3\,EI} ;; \(\frac{P L^3}{3 E I}\)
        \[\tfrac13\cdot\frac{PL^3}{EI}\] ;; $$\frac{P\cdot L^3}{3\cdot E\cdot I}$$
        \frac{1}{3}\frac{P}{E}\frac{L^3}{I} ;; \frac P3\frac{L^3}{EI} ;; \frac{\frac{PL^3}{3}}{EI}
        \frac{PL^3}{3\mathrm{EI}} ;; \displaystyle\frac{{P}{L}^{3}}{3{E}{I}}
        \frac{P\times L^3}{3\times EI} ;; PL^3\div\left(3EI\right) ;; \frac{1}{3EI}PL^3
        \frac{1}{3EI}\left(PL^3\right) ;; \delta_{\max}=\frac{PL^3}{3EI} ;; \boxed{\frac{PL^3}{3EI}}
        0{,}333\frac{PL^3}{EI} ;; \left|\frac{PL^3}{3EI}\right| ;; \frac{P}{3EI}\sqrt{L^6}
        \frac{P\sqrt[3]{L^9}}{3EI} ;; \frac{P\sqrt[4]{L^{12}}}{3EI} ;; \dfrac {PL^3} {3EI}
        \delta_{\text{B}}\approx 0.333\,\frac{PL^3}{EI} ;; \frac{PL^3}{3EI}\,
        PL^3\left(3EI\right)^{-1} ;; \bigl(PL^3\bigr)/\bigl(3EI\bigr)
        \frac{P\mleft(L\mright)^3}{3EI} ;; \left\lbrack\frac{PL^3}{3EI}\right\rbrack
        """,
        incorrect=r"\frac{PL^3}{3}EI ;; \frac{3EI}{PL^3} ;; \frac{PL^3}3E/I ;; \frac13PL^3EI",
        invalid=r"""
        \frac{PL^3} ;; \frac{}{3EI} ;; \frac{PL^3}{} ;; \frac{PL^{}}{3EI} ;; \frac{PL^3}{3EI}}
        \ ;; \int P ;; \frac{PL^{\placeholder{}}}{3EI} ;; \left(\frac{PL^3}{3EI}
        \pm\frac{PL^3}{3EI} ;; \frac{(PL^3}{3EI)} ;; \input{file} ;; \frac{\rho L^3}{3EI} ;; \infty
        2\frac{1}{6}\frac{PL^3}{EI} ;; $ ;; \text{}
        """,
    ),
    *answers(
        question("-P*L^3/(3*EI)", "P L EI", positive="up"),
        correct=r"""
        -PL^3/3EI ;; -P*L^3/(3*E*I) ;; -PL^3/3 E I ;; -PL^3/3/E/I ;; -PL^3/3IE ;; PL^3/3EI down
        ↓ PL³/3EI ;; PL^3/(3EI) (downward) ;; \frac{PL^3}{3E\cdot I}\downarrow
        -PL^3EI/(3E^2I^2) ;; y = PL^3/3EI, down ;; -PL^3/3EI down ;; EIy = -PL^3/3
        """,
        incorrect="-PL^3/3E*I ;; PL^3/3EI up ;; PL^3/3EI ;; -PL^3/(3E*I^2)",
        invalid=r"-PL^3/3E ;; -PL^3/3I ;; PL^3/3EI cw ;; \frac{-PL^3}{3EI}\uparrow",
    ),
    *answers(
        question("P*L/EA + P*L^3/(3*EI)", "P L EA EI"),
        correct="PL/EA + PL^3/3EI ;; PL/AE + PL^3/(3E*I) ;; P/E*(L/A + L^3/3I)",
        incorrect="PL/EI + PL^3/3EA ;; PL^3/3EI",
    ),
    *answers(question("P/EI", "P E I EI"), correct="P/(E*I) ;; P/EI", incorrect="P/E"),
    *answers(question("P/(E*I1)", "P E I1"), correct="P/EI1 ;; P/EI_1 ;; P/EI₁ ;; 2P/2EI1"),
    *answers(
        question("-P*L^3/(3*EI)", "P L EI", size_only=True),
        correct="PL^3/3EI ;; -PL^3/3EI ;; PL^3/3EI down",
        incorrect="PL^3/8EI",
    ),
]

NAMES = [
    *answers(question("P*I/L^3", "P I L"), correct="PI/L^3 ;; 2PI/2L^3", incorrect="Pi/L^3"),
    *answers(
        {"reference": "m*a*x + w_up", "symbols": dict.fromkeys(["m", "a", "x", "w_up"], "")},
        correct="max + w_up ;; w_up + max(max, 0) ;; max + wup",
    ),
    *answers(question("w*L^2/2", "w L"), correct="1/2·w·L² ;; 2·3·wL²/12", invalid="0·5wL^2"),
    *answers(
        question("w0*L^2/6 + Me", "w0 L Me"),
        correct=r"""
        w_0L^2/6+Me ;; w₀L²/6 + M_e ;; \frac{w_{0}L^2}{6}+M_{e} ;; w_(0) L^2/6 + Mₑ ;; L^2w0/6+Me
        """,
        invalid="wL^2/6+Me ;; w_oL^2/6+Me ;; w0L^2/6+M ;; w_00L^2/6+Me ;; w1L^2/6+Me ;; w_{0L}+Me",
    ),
    *answers(
        question("alpha*dT*L^2/(2*d)", "alpha dT L d"),
        correct=r"""
        αΔTL²/2d ;; alpha dT L^2/2d ;; alphadTL^2/(2d) ;; \frac{\alpha\Delta TL^2}{2d} ;; α∆T L^2/2d
        alpha*DeltaT*L^2/2/d ;; 𝛼 dT L^2/2d ;; \frac{\alpha\,\Delta T\,L^2}{2d} ;; α Δ T L^2/2d
        """,
        invalid="a dT L^2/2d ;; αTL²/2d",
    ),
    *answers(
        question("alpha*(T2 - T1)*L/d", "alpha T1 T2 L d"),
        correct="α(T₂−T₁)L/d ;; alpha*L*(T_2-T_1)/d ;; αT2L/d - αT1L/d",
        incorrect="α(T1-T2)L/d ;; α|T2-T1|L/d",
        invalid="α(T3-T1)L/d ;; α(T-T1)L/d",
    ),
    *answers(
        question("theta_B*a + nu*delta", "theta_B a nu delta"),
        correct=r"""
        θ_Ba + νδ ;; aθB+δν ;; thetaB*a + nu delta ;; \theta_{B}a+\nu\delta ;; ϑ_B a + nudelta
        θ_Ba + νΔ
        """,
        invalid="θa + νδ ;; θ_Ba + vδ ;; θ_b a + νδ",
    ),
    *answers(
        question("w_found*L", "w_found w L"), correct="w_foundL ;; w_{found} L", incorrect="wL"
    ),
    *answers(question("M_a + M*a/L", "M_a M a L"), correct="M_a + M a/L ;; Ma + M*a/L"),
    *answers(
        question("2*P*e - 3*P*a", "P e a"),
        correct="P(2*e-3a) ;; 2Pe-3Pa ;; P(2e - 3a)",
        invalid="P(2e-3a)",
    ),
    *answers(
        question("c*w*L", "c w L", positive="clockwise"),
        correct="Lcw ;; L*cw ;; cwL ;; cwL clockwise",
        invalid="cwL cw",
    ),
    *answers(
        question("P*a*cos(theta)", "P a theta"),
        correct=r"""
        Pacos(θ) ;; Pa cos θ ;; Pa cosθ ;; Pacosθ ;; Pa\cos\theta ;; a\cos{\theta}\,P ;; Pa/sec(θ)
        Pa Cos(theta) ;; Pa sin(π/2 - θ) ;; Pa sin(90° - θ) ;; Pa sinθ cotθ ;; Pa cot(θ)/cosec(θ)
        Pa sin 2θ/(2 sinθ) ;; Pa COS(θ) ;; Pa(1 - 2sin²(θ/2))
        Pa\left(1-2\sin^2\frac{\theta}{2}\right) ;; Pa sin(θ)/tg(θ) ;; cos(θ)Pa ;; Pa cos[θ]
        cos θ Pa
        """,
        incorrect="""
        Pa sin θ ;; Pa cos(2θ) ;; Pa cos^2(θ) ;; Pa cos(θ^2) ;; Pa(1 - θ^2/2) ;; Pa|cos θ|
        Pa cosh(θ)
        """,
        invalid="""
        Pa cos θ/2 ;; Pa cos θ^2 ;; acos(θ)P ;; Pa cos ;; Pa cos^-2(θ) ;; Pa kos(θ)
        """,
    ),
    *answers(
        question("atan(a/L)", "a L"),
        correct=r"""
        atan(a/L) ;; arctan(a/L) ;; tan^-1(a/L) ;; tan⁻¹(a/L) ;; \tan^{-1}\left(\frac{a}{L}\right)
        arctg(a/L) ;; \arctan\frac{a}{L} ;; arccot(L/a) ;; acot(L/a) ;; asin(a/sqrt(a^2+L^2))
        arccos(L/√(a²+L²)) ;; ATAN(a/L) ;; arcsec(sqrt(a^2+L^2)/L) ;; csc^(-1)(sqrt(a^2+L^2)/a)
        arccosec(sqrt(a^2+L^2)/a) ;; pi/2 - atan(L/a) ;; \operatorname{arccot}\left(\frac La\right)
        arc tan(a/L)
        """,
        incorrect="a/L ;; tan(a/L)^-1 ;; atan(L/a) ;; asin(a/L) ;; atan(a)/L",
    ),
    *answers(
        question("L/sqrt(3)", "L"),
        correct=r"""
        L/√3 ;; √3L/3 ;; √3 L/3 ;; L√3/3 ;; L/sqrt3 ;; L/sqrt 3 ;; L*3^-0.5 ;; L/3^(1/2) ;; 0.577L
        \frac{L}{\sqrt3} ;; √(L²/3) ;; L/3^½ ;; L tan 30° ;; L\tan30^\circ ;; L tan(30 deg)
        cbrt(L^3/√27) ;; ∛(L³)/√3 ;; Sqrt(3)L/3 ;; L exp(-ln(3)/2) ;; L e^(-0.5 ln 3)
        L/10^(log10(3)/2) ;; L\cdot3^{-\frac12} ;; L/3¹ᐟ²
        """,
        incorrect="√(3L)/3 ;; L/3^1/2 ;; 0.57L ;; L tan(30) ;; √L L",
        invalid="1/2√3 L ;; L e^2L ;; (-L)^0.5",
    ),
]

NEARLY_RIGHT = [
    *answers(
        question("P*L^3/(3*E*I) - w*L^4/(8*E*I)", "P w L E I"),
        correct="0.333PL^3/EI - 0.125wL^4/EI ;; L^3(0.333P - 0.125wL)/EI ;; 0.0417L^3(8P-3wL)/EI",
        incorrect="""
        0.333PL^3/EI - 0.127wL^4/EI ;; 0.32PL^3/EI - wL^4/8EI ;; |PL^3/3EI - wL^4/8EI| ;; PL^3/3EI
        PL^3/3EI - wL^4/8EI + 1e-8w^2L^5/PEI ;; PL^3/3EI - wL^4/8EI + L/1000
        """,
    ),
    *answers(
        question("P*L^3/(3*E*I) + w*L^4/(100000*E*I)", "P w L E I"),
        correct="PL^3/3EI + 1e-5wL^4/EI",
        incorrect="PL^3/3EI ;; PL^3/3EI + 2e-5wL^4/EI ;; PL^3/3EI - 1e-5wL^4/EI",
    ),
    *answers(
        question("P*L^3/(3*E*I) + 1e-15*P*L/(E*A)", "P L E I A"),
        incorrect="PL^3/3EI",
    ),
    *answers(
        question("3*w*L/8/(1 + 3*E*I/(k*L^3))", "w L E I k"),
        correct="""
        3kwL^4/(8kL^3 + 24EI) ;; (wL^4/8EI)/(L^3/3EI + 1/k) ;; 0.125wL^4/(0.333L^3 + EI/k)
        """,
        incorrect="3wL/8 ;; 3kwL^4/(8kL^3 + 23EI) ;; kwL^4/8EI ;; 3kwL^4/(8kL^3 - 24EI)",
    ),
    *answers(
        question("(P - 3*w*L/8)/(k + 3*E*I/L^3)", "P w L E I k"),
        correct="(0.333P - 0.125wL)/(0.333k + EI/L^3)",
        incorrect="(0.333P - 0.125wL)/(0.35k + EI/L^3)",
    ),
    *answers(
        question("P*a^2*(3*L - a)/(6*E*I)", "P a L E I", **A_IN_L),
        correct="""
        Pa^2(0.5L - 0.167a)/EI ;; Pa^2|a - 3L|/6EI ;; Pa^2(2L + <L-a>)/6EI
        Pa^2(2L+sqrt((a-L)^2))/6EI ;; P/6EI a^2 (3L-a)
        """,
        incorrect="""
        Pa^2(3L - 1.05a)/6EI ;; Pa^2(3L - a + 1000<a - 0.9999L>)/6EI
        Pa^2(3L - a)/6EI + 1e-9PL^3/EI ;; Pa^2(3L - a)/6EI*(1 + <a-0.5L>^0 - <a-0.501L>^0)
        Pa^2(3L - a^2/L)/6EI ;; Pa^2(2L+|L-2a|)/6EI
        """,
        invalid="sqrt(a - L)",
    ),
    *answers(
        question("P*(L - a)/L", "P a L", **A_IN_L),
        correct="P - Pa/L ;; P(1 - a/L) ;; P|a-L|/L ;; P/L*(L-a) ;; P/L(L-a) ;; P/L (L-a)",
        incorrect="P(L - a)/L + P/1e6*a^2/L^2 ;; P(1 - a^1.02/L^1.02) ;; P(L-a)^2/L^2",
    ),
    *answers(question("P*(L - a)/L", "P a L"), incorrect="P|a-L|/L ;; P<L-a>/L"),
    *answers(
        question("L^2 + a^2", "L a"),
        correct="L^2 + a^2 + 0.019La",
        incorrect="L^2 + a^2 + 0.022La ;; (L + a)^2 ;; max(L, a)^2",
    ),
    *answers(
        question("sqrt(L^2 - b^2)", "L b"),
        correct="sqrt((L-b)(L+b)) ;; L*sqrt(1 - b^2/L^2)",
        incorrect="L - b ;; sqrt(b^2 - L^2) ;; L - b^2/2L",
    ),
    *answers(
        question("0", "P L"),
        correct="""
        0 ;; 0P ;; PL - LP ;; 0.1P + 0.2P - 0.3P ;; P/3 + P/6 - P/2 ;; √2^2 P - 2P ;; P sin(pi)
        -0.0
        """,
        incorrect="1e-30P ;; 1e20P + P - 1e20P ;; 0.333P - P/3 ;; 1e-300 ;; <P - 1000L>",
    ),
    *answers(
        question("P*L", "P L"),
        correct="1e20P + PL - 1e20P ;; ((P + L)^2 - P^2 - L^2)/2",
        incorrect="1e20P + 2PL - 1e20P ;; 1000PL - 998PL ;; PL + 1e-20P^2",
    ),
    *answers(
        question("x", "x", domain={"x": ["-2", "3"]}),
        correct="<x> - <-x> ;; cbrt(x^3)",
        incorrect="|x| ;; sqrt(x^2) ;; <x> ;; sqrt(x)^2 ;; x + <-1.999 - x>^0",
    ),
    *answers(
        question("P*L/4", "P L", tolerance="0%"),
        correct="0.25PL ;; PL/√16 ;; 3PL/12",
        incorrect="0.2500000001PL",
    ),
    *answers(question("P*L/4", "P L", tolerance="5%"), correct="0.2625PL", incorrect="0.2626PL"),
]

FUNCTIONS_OF_X = [
    *answers(
        question("w*L*x/2 - w*x^2/2", "w x L", **ON_L),
        correct="1/2 wLx - 1/2 wx^2 ;; wL/2*x - w/2*x^2 ;; wx^2(L-x)/2x ;; wL/2 x - w/2 x^2",
        incorrect="wLx/2 w ;; wL/(2x) ;; wL/3 x",
    ),
    *answers(question("P*L/4", "P L"), correct="PL^2/4 L ;; P/4 L", incorrect="P/8 L"),
    *answers(
        question("60*x - 20*<x-1>^1 - 180*<x-3>^1", "x", **ON_4),
        correct=r"""
        60x-20〈x-1〉-180〈x-3〉 ;; 60x−20‹x−1›−180‹x−3› ;; 60x-20❬x-1❭¹-180⟨x-3⟩¹
        60x-20＜x-1＞-180＜x-3＞ ;; 60x-20\left<x-1\right>-180\lt x-3\gt ;; 20(3x - <x-1> - 9<x-3>)
        60x - <20x-20> - 180<-3+x> ;; 60x - 20max(0,x-1) - 180max(x-3, 0)
        60x - 20(x-1)<x-1>^0 - 180(x-3)<x-3>^0 ;; 60<x+0> - 20<x-1,0> - 180<x-3.00>
        min(60x, 40x+20, 560-140x) ;; 60x - 10(x-1+|x-1|) - 90(x-3+|3-x|)
        60.3x - 20<x-1> - 180.5<x-3> ;; 60x - 20<x-1> - 180<x-3> + 999<x-5>^2
        EIy'' = 60x - 20<x-1> - 180<x-3> ;; 60x+-20<x-1>+-180<x-3>
        EI d^2y/dx^2 = 60x - 20<x-1> - 180<x-3> ;; EI\frac{d^2y}{dx^2}=60x-20<x-1>-180<x-3>
        60x - 20<x-1> - 180<x-3> + 0*x^9 + 0
        """,
        incorrect="""
        60x - 20[x-1] - 180[x-3] ;; 60x - 20{x-1} - 180{x-3} ;; 60x - 20|x-1| - 180|x-3|
        60x - 20<x-1> - 180<x-3.01> ;; 60x - 20<x-1.01> - 180<x-3>
        60x - 20<x-1> - 180<x-3> + 0.001 ;; 60x - 20<x-1> - 183<x-3>
        60x - 20<x-1> - 180<x-3> + <x-3.999>^0 ;; 60x - 20<x-1> - 180<x-3> + 50<0.0001-x>
        60x - 20<x-1>^2 - 180<x-3> ;; 60x - 20<x-1> - 180<x-3> + 9<x-2>^0 - 9<x-2.0000001>^0
        60x - 20<x+1> - 180<x+3> ;; 60x - 20.3<x-1> - 180<x-3>
        60x - 20<x-1> - 180<x-3> + 1e9<1e-6 - (x-2)^2> ;; 1060<x> - 995x - 20<x-1> - 180<x-3>
        60x - 20<x-1> - 180<x-3> + x^9/1e7
        """,
        invalid="""
        60x - 20<x-1 - 180<x-3> ;; 60x - 20 x-1> ;; 60x - 20<x-1) ;; 60x, x<1 ;; 60x (0<x<1)
        60X - 20<X-1> ;; 60x - 20<x-a> ;; 60x - 20<x-1>^-1 ;; 6x10^1 x ;; 60x - 20<x-1>1
        60x if x<1 ;; 60x - 20<x-1>^
        """,
    ),
    *answers(
        question("35*x/3 - 20*<x-8/3>^1", "x", **ON_4),
        correct="""
        11.67x - 20<x-2.67> ;; 11.7x - 20<x-2.667> ;; 35/3 x - 20/3<3x-8> ;; 11 2/3 x - 20<x - 2⅔>
        """,
        incorrect="11.67x - 20<x-2.7> ;; 11.67x - 20<x-2.68> ;; 11.67x - 20<x-2.5>",
    ),
    *answers(
        question("P*2/3 - P*<x-L/3>^0", "P x L", **ON_L),
        correct="0.667P - P<x-0.333L>^0 ;; P<L/3-x>^0 - P/3",
        incorrect="""
        2P/3 - P<x-0.33L>^0 ;; 2P/3 - P<x-0.335L>^0 ;; 2P/3 - P<x-L/3> ;; 2P/3 - P<x-1/3>^0
        """,
        invalid="2P/3<x>^0 - P<x-L/3>^0",
    ),
    *answers(
        question("8 - 20*<x-2.5>^0", "x", domain={"x": ["0", "5"]}),
        correct="8 - 20⟨x−2,5⟩⁰ ;; 20<2.5-x>^0 - 12 ;; 8 - 20(<x-2.5>)^0 ;; 8 - 20<x-2.50>^0",
        incorrect="8 - 20<x-2.49>^0 ;; 8 - 20<x-2.501>^0 ;; 8 - 20<x-2.4999999>^0",
    ),
    *answers(
        question("10*x^3 - (10/3)*<x-1>^3 - 30*<x-3>^3 - 130*x", "x", **ON_4),
        correct="""
        10x^3 - 3.33<x-1>^3 - 30<x-3>^3 - 130x ;; 10x^3 - 10/3<x-1>^3 - 30<x-3>^3 - 130x
        EIy = 10x³-3,33⟨x-1⟩³-30⟨x-3⟩³-130x ;; 10(x^3 - 0.333<x-1>^3 - 3<x-3>^3 - 13x)
        10x^3 - 3.33(x-1)^2<x-1> - 30<x-3>^3 - 130x
        """,
        incorrect="""
        10x^3 - 3.2<x-1>^3 - 30<x-3>^3 - 130x ;; 10x^3 - 3.33<x-1>^3 - 29<x-3>^3 - 130x
        10x^3 - 3.33<x-1>^3 - 30<x-3>^3 - 132x ;; 10x^3 - 3.33<x-1>^3 - 30<x-3>^2 - 130x
        10x^3 - 3.33<x-1>^3 - 30<x-3>^3 - 130x + 0.1
        10x^3 - 3.33<x-1>^3 - 30<x-3>^3 - 130x + 0.01x^2
        """,
    ),
    *answers(
        question("20*x/3 - 20*<x-2>^1", "x", domain={"x": ["0", "3"]}),
        correct="6.67x - 20<x-2> ;; 13.3(3-x) - 20<2-x> ;; 13.33<3-x> - 20<2-x>",
        incorrect="13(3-x) - 20<2-x>",
    ),
    *answers(
        question("40*x + 20", "x", domain={"x": ["1", "3"]}),
        correct="60x - 20<x-1> - 180<x-3> ;; 60x - 20(x-1) ;; 40x + 20.5 ;; 40x + 20 + 0.01x^2",
        incorrect="60x ;; 40x + 21 ;; 40x + 20 - 5<x-2.5>",
    ),
    *answers(
        question("-w*x^2*(6*L^2 - 4*L*x + x^2)/(24*E*I)", "w x L E I", **ON_L),
        correct="""
        -w/(24EI)*(x^4 - 4Lx^3 + 6L^2x^2) ;; -w((L-x)^4 + 4L^3x - L^4)/24EI
        w(0.167Lx^3 - 0.25L^2x^2 - 0.0417x^4)/EI ;; -0.0417w((L-x)^4 + 4L^3x - L^4)/EI
        y(x) = -wx²(6L²−4Lx+x²)/(24EI)
        """,
        incorrect="""
        -wx^2(6L^2 - 4Lx + 1.05x^2)/24EI ;; -wx^2(3L-x)L/16EI ;; -wL^2x^2/8EI
        -w((L-x)^4 + 4L^3x - 1.0001L^4)/24EI ;; -wx^2(6L^2 - 4Lx + x^2)/24EI + 1e-6wL^3x/EI
        """,
    ),
    *answers(
        question("P*x*(L-a)/L - P*<x-a>^1", "P x a L", domain={"x": ["0", "L"], "a": ["0", "L"]}),
        correct="P*min(x,a)*(L - max(x,a))/L ;; Pa(L-x)/L - P<a-x> ;; Px - Pax/L - P<x-a>",
        incorrect="""
        Px(L-a)/L ;; Px(L-a)/L - P<x-L+a> ;; Px(L-a)/L - P<x-a> + P<a-0.999L> ;; Px/2 - P<x-L/2>
        """,
    ),
    *answers(
        question(
            "w*<x-a>^2/2 - w*<x-b>^2/2",
            "w x a b L",
            domain={"x": ["0", "L"], "a": ["0", "b"], "b": ["0", "L"]},
        ),
        correct="""
        w(<x-a>^2 - <x-b>^2)/2 ;; 0.5w<x-a>^2 - w(b-a)<x-b> - w<x-b>(x+b-2b)/2 + w(b-a)<x-b>
        w/2<x-a>^2 - w/2<x-b>^2 ;; w/2(<x-a>^2 - <x-b>^2)
        """,
        incorrect="w<x-a>^2/2 ;; w<x-b>^2/2 - w<x-a>^2/2",
    ),
    *answers(
        question("delta*sin(pi*x/L)", "delta x L", **ON_L),
        correct="""
        δ sin(πx/L) ;; δ sin(3.14x/L) ;; delta*sin(3.1416*x/L) ;; δ cos(π(x/L - 1/2))
        1.005δ sin(πx/L)
        """,
        incorrect="δ sin(3.1x/L) ;; 4δx(L-x)/L^2 ;; δ sin(πx) ;; δ sin(πx/L)^2",
    ),
    *answers(
        question("5*x - 3*<x-200>^1", "x"),
        correct="5x - 3<x-200>",
        incorrect="5x ;; 5x - 3<x-200> + <x-1e6>^2",
    ),
    *answers(
        question("15*x", "x", domain={"x": ["0", "6"]}),
        correct="15x - 40<x-6> ;; 15x + 0.001x^2 ;; 15.1x - 40<x-6>^0",
        incorrect="15x - 40<x-5.9> ;; 15x^2",
    ),
    *answers(
        question("10*x - 5*x^2", "x", domain={"x": ["0", "2"]}, tolerance="0.1"),
        correct="10x - 5x^2 + 0.1 ;; 10.04x - 5x^2",
        incorrect="10x - 5x^2 + 0.11 ;; 10.06x - 5x^2",
    ),
    *answers(
        question("60*x - 20*<x-1>^1", "x", unit="kN*m", **ON_4),
        correct="60x - 20<x-1> kN m ;; (60x - 20<x-1>) kNm ;; 60x - 20<x-1> [kN·m]",
        invalid="60x - 20<x-1> kip-ft ;; 60x - 20<x-1> kN ;; 60x - 20<x-1> N m",
    ),
]

RIGHT_IN_PART_OF_THE_DOMAIN = [
    *answers(
        question("x", "x", domain={"x": ["-0.01", "100"]}),
        correct="cbrt(x^3)",
        incorrect="sqrt(x^2) ;; (x^4)^0.25 ;; |x|",
    ),
    *answers(
        question("P*sin(theta)", "P theta"),
        correct="P/csc(θ)",
        incorrect="P sqrt(1 - cos(θ)^2) ;; P|sin θ|",
    ),
    *answers(
        question("P*cos(theta)", "P theta", domain={"theta": ["0", "pi/2"]}),
        correct="P sqrt(1 - sin(θ)^2)",
    ),
    *answers(
        question("P*cos(theta)", "P theta", domain={"theta": ["0", "1.58"]}),
        incorrect="P sqrt(1 - sin(θ)^2)",
    ),
    *answers(
        question("L - x + a", "L x a", domain={"x": ["0", "1.001*L"]}),
        incorrect="""
        sqrt(L^2 - 2Lx + x^2) + a ;; sqrt(L - x)^2 + a ;; sqrt(L^2 - 2Lx + x^2) + 1.005a
        """,
    ),
    *answers(
        question("sqrt(L^2 + a^2) - L", "L a"),
        correct="a^2/(sqrt(L^2 + a^2) + L) ;; L(sqrt(1 + (a/L)^2) - 1)",
    ),
    *answers(
        question("15*x", "x", domain={"x": ["0", "6"]}),
        incorrect="""
        15x + 100<0.0001 - (x-3.3)^2>^0 ;; 15x + 100<0.001 - |x-3.3|>^0 ;; 15x + 1e-9
        15x + 100exp(-1e8(x-2.2)^2) ;; 15x + 90(x/6)^999
        """,
    ),
    *answers(
        question("P*<x-a>^1", "P x a L", domain={"x": ["0", "L"], "a": ["0", "L"]}),
        incorrect="P<x-a> + PL<x-0.995L>^0<a-x>^0",
    ),
]

ROUNDED_OR_MISPLACED = [
    *answers(
        question("10 - 20*<x-7/3>^0", "x", **ON_4),
        correct="10 - 20<x-2.33>^0 ;; 10 - 20<x-2.3333333333333335>^0",
        incorrect="10 - 20<x-2.34>^0 ;; 10 - 20<x-2.32>^0 ;; 10 - 20<x-2.3>^0",
    ),
    *answers(
        question("10 - 20*<x-2.504>^0 + 5*<x-3.996>^0", "x", **ON_4),
        incorrect="10 - 20<x-2.50>^0 + 5<x-3.996>^0 ;; 10 - 20<x-2.504>^0 + 5<x-4.00>^0",
    ),
    *answers(
        question("20*x/3 - 20*<x-8/3>^1", "x", **ON_4),
        correct="6.666x - 20<x-2.666> ;; 6.666666666666667x - 20<x-2.6666666666666665>",
    ),
    *answers(
        question("P*L/4", "P L"),
        correct="0.2525000000000000PL ;; 0.2524999999999999PL",
        incorrect="0.2525000000000001PL ;; 0.2474999999999999PL",
    ),
]


@pytest.mark.parametrize(
    ("question", "answer", "verdict"),
    [
        *READING,
        *NAMES,
        *NEARLY_RIGHT,
        *FUNCTIONS_OF_X,
        *RIGHT_IN_PART_OF_THE_DOMAIN,
        *ROUNDED_OR_MISPLACED,
    ],
)
def test_a_typed_formula_gets_its_verdict(question, answer, verdict):
    mark = check(**question, answer=answer)
    assert mark.verdict == verdict, mark.message
