"""Numbers as students type them, and as a sceptical marker would try them."""

import pytest

from grader import check
from tests.support.verdicts import answers

SAG = {"reference": "-8.31 mm", "unit": "mm", "positive": "up"}

POWERS_AND_DIGITS = [
    *answers(
        SAG,
        correct="-8.31(10^-3) m ;; -8.31 (10^-3) m ;; -8.31 (10)^-3 m ;; -0.0831 dm",
        incorrect="y (m) = -8.31 ;; y in m = -8.31",
        invalid="8.31⁰ ;; -8.31 Mm",
    ),
    *answers(
        SAG,
        correct="""
        -8.31e0 ;; -831e-2 ;; -8.31e-3m ;; -8.31 e-3 m ;; -8.31E -3 m ;; -8.31e−3 m ;; -8.31ᴇ-3 m
        -8.31×10⁻³ m ;; -8.31 x 10^-3 m ;; -8.31X10^(-3)m ;; -8.31·10^-3 m ;; -8.31*10**-3 m
        -8.31 10^-3 m ;; -8,31.10^-3 m ;; -8,31·10⁻³ m ;; -8,31e-3 m ;; -8.31*10^{-3} m
        -8.31x10⁻³m ;; -.00831 m ;; -,00831 m ;; -0.008 31 m ;; -8 310 um ;; -8'310 μm ;; -008.31
        -8.310000000 ;; -8.31. ;; -8.31 mm. ;; -8.31mm ;; (-8.31) ;; (-8.31) mm ;; (-8.31 mm)
        -(8.31) ;; -8.31 (mm) ;; -8.31 [mm] ;; -8.31*mm ;; －８．３１ｍｍ
        -8.31 ㎜ ;; ‐8.31 ;; —8.31
        -٨٫٣١ ;; -108/13 ;; -108/13 mm ;; -8 4/13 mm ;; -(5.54+2.77) ;; -5.54 - 2.77 mm
        -5.54 mm - 2.77 mm ;; -0.5 cm - 3.31 mm ;; -sqrt(69) ;; -√69 mm ;; -2.645π ;; -|8.31|
        -8.31e-03 m ;; -0.831e+1 ;; -8.31 × 10 ^ -3 m ;; -8.31*10^(−3) m ;; -8.31e(-3) m
        -8.31/1000 m ;; -8.31÷1000 m ;; -2.77x3 ;; -2.77 × 3 mm ;; -8.31*1e-3 m ;; -8.31+0j
        -8.31?
        """,
        incorrect="""
        8.31 ;; -831 ;; -0.831 ;; -8.31e3 m ;; -8.31×10³ m ;; -8.31*10^-2 m ;; -8.31e-3 ;; -8,4
        -8.31 cm ;; -8.31 in ;; -8.31 um ;; |-8.31| ;; -8.394 ;; -8.226 ;; 0 ;; -0 ;; -8 ;; -8 1/2
        -8.31^2 ;; 1e300 ;; 1e-300 ;; -5.54 + 2.77 mm
        """,
        invalid="""
        -8.31x10-3 m ;; -8.31e^-3 m ;; -8.31e ;; -8.31e- ;; -8·31 ;; -8..31 ;; -8,,31 ;; -8, 31
        -8 31 ;; -8. 31 ;; -8,310 ;; -8.31 -8.31 mm mm ;; - ;; . ;; , ;; e ;; -8.31 8.31
        -8.31e1.5 ;; -8.31i ;; sqrt(-69) ;; 1/0 ;; 0/0 ;; inf ;; -Infinity ;; ∞ ;; nan
        1e999999999 ;; 9^9^9 ;; 9^9^9^9 ;; 8! ;; 0x8 mm mm ;; --- ;; -8.31 mm 2 ;; ① ;; ln(0)
        tan(90°) ;; -8.31 mm + 3 ;; -8.31 mm + 0 kN ;; sin(3 mm) ;; 2^(3 mm) ;; -8.31 mm^2
        -8.31 mm2 ;; -8.31 m m ;; -8.31% ;; -8.31° ;; -8.31/mm ;; -8.31 mm/m ;; (mm) ;; -mm
        mm 8.31
        """,
    ),
    *answers(
        {"reference": "1250000 N", "unit": "N"},
        correct="""
        1,250,000 ;; 1.250.000 ;; 1 250 000 ;; 1'250'000 ;; 1,250,000.0 ;; 1.250.000,0 N
        1 250 000,5 ;; 12,50,000 ;; 1250,000 kN ;; 1,25 MN ;; 1 250 kN ;; 1_250_000 ;; 1.25e6
        1,250.00 kN ;; 1.250,00 kN ;; 1250. kN ;; 1250.e3
        """,
        incorrect="1.250 kN ;; 1250,000 ;; 1,25 ;; 125 000 ;; 0,125 MN",
        invalid="""
        1,250 kN ;; 1,250 MN ;; 1,250,00 ;; 12,50,00 ;; 1.250,000.0 ;; 1250 000 ;; 1 25 0000
        """,
    ),
]

ONE_ANSWER = answers(
    SAG,
    correct="""
        y = -8.31 ;; y=-8.31mm ;; = -8.31 ;; ≈ -8.3 ;; ~-8.3 mm ;; δ_B=-8.31 ;; δB = -8.31
        Δ = -8.31 ;; v_{max} = -8.31 mm ;; y(3) = -8.31 ;; y(L/2) = -8.31 mm ;; y(x=3 m) = -8.31
        δ₂ ≈ −8.31 mm ;; deflection = -8.31 mm ;; Deflection at B: -8.31 mm ;; ans = -8.31
        y_B = y_max = -8.31 ;; y_B = 8.31 mm ↓ ;; δ_{B,max} = -8.31 ;; y|_{x=3} = -8.31
        ymax= -8.31; ;; -8.31 mm = -0.00831 m ;; about -8.31 ;; -8.31 mm at B
        downward deflection = -8.31 ;; y down = 8.31 ;; -8.31 = y
        """,
    incorrect="y = 8.31 ;; δ ≈ -8.1 mm",
    invalid="""
        -8.31 or 8.31 ;; -8.31, 8.31 ;; -8.31; 8.31 ;; -8.31 and 8.31 ;; ±8.31 ;; +/-8.31
        -8.31 ± 0.1 ;; +-8.31 ;; -8.31 +- 0.01 ;; -8.31+-0.01 ;; -8 . 31 ;; -+8.31 ;; 8.31 = -8.31
        -y = 8.31 ;; 2y = -8.31 ;; y = ;; = ;; |y| = -8.31 ;; y < -8.31 ;; y != -8.31
        y <= -8.31 ;; > -8.31 ;; -8 to -9 ;; -8.31 mm (8.31 mm) ;; x = 3, y = -8.31 ;; y/L = -8.31
        y^2 = -8.31 ;; not -8.31 ;; -8.31 (or 8.31) ;; -8.31 mm / 8.31 mm ;; -8.31 mm -5 mm mm
        -8.31 mm 8.31 ;; -8.31 (1) mm
        """,
)

DIRECTIONS = [
    *answers(
        SAG,
        correct=r"""
        8.31 down ;; 8.31mm DOWN ;; 8.31 mm downwards ;; 8.31 mm, downward ;; 8.31 mm (↓) ;; 8.31↓
        down 8.31 mm ;; down by 8.31 mm ;; ↓8.31 mm ;; 8.31 mm ⬇️ ;; 8.31 mm down ↓
        0.831 cm down. ;; 8.31 mm [down] ;; 8.31 mm in the downward direction ;; +8.31 mm down
        8,31 mm down ;; 8.31\,\text{mm}\downarrow ;; 8.31\text{ mm down}
        8.31\ \mathrm{mm}\ (\downarrow) ;; −8.31 ↓ ;; (-8.31) down ;; down -8.31
        """,
        incorrect="8.31 up ;; 8.31 mm upwards ;; ↑ 8.31 ;; 8.5 mm down ;; 8.31 m down",
        invalid="""
        -8.31 up ;; 8.31 up down ;; ↑ 8.31 ↓ ;; down ;; ↓ ;; 8.31 mm up or down
        8.31 mm not down ;; 8.31 mm ↻ ;; 8.31 mm ccw ;; 8.31 mm left ;; 8.31 mm →
        8.31 mm hogging ;; 8.31 mm ↕ ;; 8.31 kN down
        """,
    ),
    *answers({"reference": "-8.31 mm", "unit": "mm"}, invalid="8.31 mm down ;; 8.31 mm up"),
    *answers(
        {"reference": "-8.31 mm", "unit": "mm", "positive": "down"},
        correct="8.31 up ;; -8.31",
        incorrect="8.31 down ;; 8.31",
    ),
    *answers(
        {"reference": "0.002 rad", "unit": "rad", "positive": "counterclockwise"},
        correct=r"""
        2 mrad ↺ ;; 0.002 ccw ;; 0.002 rad ACW ;; 0.002 anti-clockwise ;; 0.002 counter clockwise
        0.002 rad (C.C.W.) ;; 0.002 Counterclockwise ;; 0.1146 deg ⟲ ;; 0.1146 degrees ;; 0.1146º
        1/500 rad ;; 2e-3rad ;; 2000 µrad ;; 2 milliradians ;; 0.002 rads ;; 0°6'52.5"
        6.875 arcmin ;; 0.1146^\circ ;; 0.1146\degree ;; atan(0.002) ;; tan⁻¹(0.002)
        arcsin(1/500) ;; π/1571 ;; 0.2% ;; 2 mm/m ;; 2\,\mathrm{mrad}\circlearrowleft
        tan(0.1146°) ;; 0.002 rad (0.1146°)
        """,
        incorrect="""
        0.002 cw ;; 0.002 rad clockwise ;; 2 mrad ↻ ;; 0.002° ;; 2 rad ;; 0.1146 ;; -0.002 cw
        """,
        invalid="0.002 rad up ;; 0.002 cw ccw ;; 0.002 m ;; 0.002 °C ;; 0.002 rad/s",
    ),
    *answers(
        {"reference": "-45 kN*m", "unit": "kN*m"},
        correct="45 kNm hogging ;; 45 (hogging) ;; -45 kNm hogging",
        incorrect="45 kNm sagging",
        invalid="45 kNm clockwise ;; 45 down",
    ),
    *answers(
        {"reference": "45 kN*m", "unit": "kN*m", "positive": "clockwise"},
        correct="45 kNm cw",
        incorrect="45 kN·m ↺",
        invalid="45 kNm sagging",
    ),
    *answers(
        {"reference": "0 mm", "unit": "mm", "positive": "up"},
        correct="0 ;; -0 ;; 0.0 mm ;; 0 mm down ;; 0e5 ;; 0,00 ;; 0.1+0.2-0.3 ;; sin(pi) ;; 0 ft",
        incorrect="1e-30 ;; 0.001 mm down",
        invalid="0 N ;; 0 cw ;; zero ;; O",
    ),
]

UNITS = [
    *answers(
        {"reference": "45 kN*m", "unit": "kN*m"},
        correct=r"""
        45kNm ;; 45 kN m ;; 45 kN·m ;; 45 kN×m ;; 45 kN x m ;; 45 kN - m ;; 45 kN–m ;; 45 m kN
        45 m-kN ;; 45 KNm ;; 45 knm ;; 45 KN.m ;; 45e6 Nmm ;; 45e6 N-mm ;; 45000 kNmm ;; 4500 kNcm
        0.045 MNm ;; 45 kJ ;; 45000 newton metres ;; 45 kilonewton-meters ;; 45 kilo newton metre
        4500 daN m ;; 45 kN(m) ;; 45 (kN m) ;; 45 (kN)(m) ;; 15 kN * 3 m ;; (15 kN)(3 m)
        45 kN*m^2/m ;; 33.19 kip-ft ;; 45\text{ kN}\cdot\text{m} ;; 45\,\mathrm{kN\,m}
        45\operatorname{kNm} ;; \SI{45}{kN.m} ;; 45~\mathrm{kNm} ;; $45$ kNm
        4.5\times10^{4}\,\mathrm{N\cdot m} ;; 45{,}0\,\mathrm{kNm} ;; \frac{90}{2}\,\mathrm{kNm}
        4.589 tf m ;; 45 kN⋅m. ;; 45 kN * m
        """,
        incorrect="45 N m ;; 45 MNm ;; 45 mNm ;; 45 kNmm ;; 45 kip ft ;; 45 J ;; 0.045 kNm",
        invalid="45 kN/m ;; 45 kNm2 ;; 45 kN m-1 ;; 45 km ;; 45 nm ;; 45 kg m ;; 45 kW ;; 45 kN+m",
    ),
    *answers(
        {"reference": "120 kip*ft", "unit": "kip*ft"},
        correct="""
        120 k-ft ;; 120 kft ;; 120 k ft ;; 120 ft-k ;; 120 kipft ;; 120 kip·ft ;; 120 KIP-FT
        120 k·ft ;; 120 foot-kips ;; 120 kip feet ;; 120000 lb-ft ;; 120000 ft-lbs ;; 120000 ftlb
        120000 lb.ft ;; 120000 foot pounds ;; 1440 k-in ;; 1440 in.-kips ;; 1.44e6 in-lb
        120 kips-ft. ;; 162.7 kNm ;; 120,000.0 lbf ft ;; 1,440,000 lb-in. ;; 120 k' ;; 120 'k
        120 klb ft
        """,
        incorrect="120 k-in ;; 120 lb-ft ;; 120 kN-m ;; 1440 kip-ft",
        invalid="120 k ;; 120 k/ft ;; 120 ft ;; 120 ksi ;; 120000 lbm ft ;; 120 ton ft",
    ),
    *answers(
        {"reference": "63.5 in", "unit": "in"},
        correct=r"""
        63 1/2 ;; 63½ ;; 63 ½ in ;; 63½" ;; 63 1/2” ;; 63.5″ ;; 63.5'' ;; 63.5 in. ;; 63.5 inches
        5' 3.5" ;; 5'-3 1/2" ;; 5′3½″ ;; 5 ft 3.5 in ;; 5.29 ft ;; 5.29' ;; 127/2 in ;; 127/2in
        127⁄2 in ;; 1612.9 mm ;; 63500 mil ;; 63\frac{1}{2} ;; 63\frac12\text{ in} ;; 5 ft + 3.5 in
        """,
        incorrect="""63.5' ;; 63.5 ft ;; 5' 5" ;; -5' 3.5" ;; 63/2""",
        invalid="64-1/2 in ;; 63.5 in2 ;; 63.5 min ;; 63.5 lb",
    ),
    *answers(
        {"reference": "200 MPa", "unit": "MPa"},
        correct=r"""
        200 N/mm2 ;; 200 N/mm^2 ;; 200 N mm^-2 ;; 200 N mm⁻² ;; 200 Nmm-2 ;; 200 MN/m² ;; 0.2 GPa
        200 N/(mm^2) ;; 200 N/mm/mm ;; 200 N/(mm*mm) ;; 200 N per mm2 ;; 200 N/mm**2 ;; 2e5 kPa
        200 newtons per square millimetre ;; 200 megapascals ;; 20 kN/cm2 ;; 29.0 ksi ;; 29008 psi
        29008 lb/in^2 ;; 29008 lb/sq in ;; 29 k/in2 ;; 4177 ksf ;; 2000 bar ;; 200 ㎫ ;; 0.2 Gpa
        200\frac{\mathrm{N}}{\mathrm{mm}^2} ;; 200\,\mathrm{N/mm^{2}} ;; 20 kN / 100 mm^2
        """,
        incorrect="200 Pa ;; 200 N/m2 ;; 200 kN/mm2 ;; 200 psi",
        invalid="200 N/mm ;; 200 N mm2 ;; 200 N/mm3 ;; 200 mpa ;; 200 N/mm*mm ;; 200 mPa",
    ),
    *answers(
        {"reference": "15 kN/m", "unit": "kN/m"},
        correct="""
        15 N/mm ;; 15 kN m^-1 ;; 15 kNm-1 ;; 15 kN per metre ;; 1.028 klf ;; 1028 plf ;; 1.028 k/ft
        """,
        incorrect="15 N/m ;; 15 kN/mm ;; 15 kip/ft",
        invalid="15 kN ;; 15 kNm ;; 15 kPa",
    ),
    *answers(
        {"reference": "16000 kN*m^2", "unit": "kN*m^2"},
        correct="""
        16000 kNm2 ;; 16000 kNm² ;; 16 MN-m^2 ;; 1.6e13 Nmm2 ;; EI = 16 MNm^2 ;; 200 GPa * 8e-5 m^4
        """,
        incorrect="16000 Nm2 ;; 1.6e13 kNmm2",
        invalid="16000 (kNm)^2 ;; 16000 kNm ;; 16000 kN^2 m",
    ),
    *answers(
        {"reference": "12 kip", "unit": "kip"},
        correct="""
        12 k ;; 12k ;; 12 kips ;; 12000 lb ;; 12000 lbs ;; 12000# ;; 12000 pounds ;; 53.4 kN
        """,
        incorrect="12 lb ;; 12 kN",
        invalid="12 K ;; 12 kg ;; 6 tons ;; 12k N",
    ),
    *answers(
        {"reference": "30 K", "unit": "K"},
        correct="30 °C ;; 30℃ ;; 30 degC ;; 30 deg C ;; 54 °F ;; 30 degrees Celsius ;; 30 kelvin",
        incorrect="30 °F ;; 303.15 K",
        invalid="30° ;; 30 k",
    ),
    *answers(
        {"reference": "1.2e-5 1/K", "unit": "1/K"},
        correct="1.2e-5 /K ;; 1.2e-5/°C ;; 12e-6 per K ;; 1.2e-5 K^-1 ;; 6.67e-6 1/degF ;; 1.2e-5",
        invalid="1.2e-5 K",
    ),
    *answers(
        {"reference": "25 percent", "unit": "percent"},
        correct="25 ;; 25% ;; 25 % ;; 25 percent ;; 25\\%",
        incorrect="0.25 ;; 0.25%",
    ),
    *answers(
        {"reference": "0.25"},
        correct=r"""
        0.25 ;; 1/4 ;; ¼ ;; 25% ;; 2^-2 ;; \frac14 ;; sin^2(30°) ;; ¹⁄₄ ;; 1/(2*2) ;; cos 60°/2
        """,
        incorrect="25 ;; 1/2*2 ;; -2^-2",
        invalid="0.25 mm ;; 1/2π ;; 1:4",
    ),
    *answers(
        {"reference": "30 deg", "unit": "deg"},
        correct=r"""
        30 ;; 30° ;; π/6 rad ;; pi/6 rad ;; 0.5236 rad ;; \frac{\pi}{6}\,\mathrm{rad}
        asin(0.5) rad
        """,
        incorrect="π/6 ;; 30 rad",
    ),
    *answers(
        {"reference": "10 Hz", "unit": "Hz"}, correct="10 1/s ;; 0.01 kHz", invalid="10 rad/s"
    ),
    *answers({"reference": "0.002 rad"}, correct="2 mrad", invalid="0.002"),
    *answers({"reference": "2.5", "unit": "m"}, correct="2.5 ;; 2500 mm", incorrect="2.5 mm"),
]

TOLERANCES = [
    *answers(
        {"reference": "0.7 m", "unit": "mm"},
        correct="707 ;; 693 ;; 0.707 m ;; 69.3 cm ;; 7.07e2 ;; 7.07*10^2",
        incorrect="707.0000000000000001 ;; 692.9999999999999999 ;; 0.70700001 m",
    ),
    *answers(
        {"reference": "1 in", "unit": "in", "tolerance": "0%"},
        correct="25.4 mm ;; 1/12 ft ;; 2.54 cm ;; 3/3",
        incorrect="25.40000000000001 mm ;; 0.0833333333333333 ft",
    ),
    *answers({"reference": "100 deg", "unit": "rad"}, correct="101° ;; 99°", incorrect="101.0001°"),
    *answers(
        {"reference": "5 mm", "unit": "mm", "tolerance": "0.2"},
        correct="5.2 ;; 4.8 ;; 0.0052 m",
        incorrect="5.21 ;; 0.2 m",
    ),
    *answers(
        {"reference": "0.01 rad", "unit": "rad", "tolerance": "0.1 deg"},
        correct="0.0117",
        incorrect="0.0118",
    ),
]

OPTIONS = [
    *answers(
        {**SAG, "size_only": True},
        correct="8.31 ;; -8.31 ;; 8.31 mm up ;; 8.31 down ;; -0.00831 m",
        incorrect="8.5 ;; -8.5",
        invalid="8.31 mm cw ;; ±8.31",
    ),
    *answers({**SAG, "unit_required": True}, correct="-8.31 mm", invalid="-8.31 ;; 8.31 down ;; 0"),
    *answers(
        {**SAG, "significant_figures": 3},
        correct="-8.31 ;; -8.30 ;; -0.00831 m ;; -8.31e-3 m ;; -8310 um ;; -8.31×10⁻³ m",
        incorrect="-8.51 ;; 8.31 ;; 0",
        invalid="-8.3 ;; -8.310 ;; -108/13 ;; -8.5 ;; -8310. um",
    ),
    *answers(
        {"reference": "1.44 mm", "unit": "mm", "significant_figures": 2},
        correct="1.4 ;; 0.057 in",
        incorrect="1.5 ;; 1.3",
        invalid="1.44 ;; 1",
    ),
]


@pytest.mark.parametrize(
    ("question", "answer", "verdict"),
    [*POWERS_AND_DIGITS, *ONE_ANSWER, *DIRECTIONS, *UNITS, *TOLERANCES, *OPTIONS],
)
def test_a_typed_number_gets_its_verdict(question, answer, verdict):
    mark = check(**question, answer=answer)
    assert mark.verdict == verdict, mark.message
