"""Textbook answers to bank problems, worked without the solver.

Each function is named for a problem, and takes its drawn values in the template's units. It
gives a number in each question's unit, or text that a student might type.
"""

from math import ceil, cos, pi, radians, sin, sqrt
from typing import NamedTuple

ARITHMETIC = {}


def problem(function):
    ARITHMETIC[function.__name__.replace("_", "-")] = function
    return function


class Rolled(NamedTuple):
    S: float
    I: float = 0
    A: float = 0
    d: float = 0
    b: float = 0
    flange: float = 0
    web: float = 0


# Handbook figures, lightest first within a family: inches, and then centimetres.
US_SHAPES = {
    "W14x22": Rolled(29.0, 199),
    "W12x26": Rolled(33.4, 204, 7.65, 12.2, 6.49, 0.380, 0.230),
    "W14x30": Rolled(42.0, 291, 8.85, 13.8, 6.73, 0.385, 0.270),
    "W16x31": Rolled(47.2, 375),
    "W10x33": Rolled(35.0, 171, 9.71, 9.73, 7.96, 0.435, 0.290),
    "W18x35": Rolled(57.6, 510),
    "W16x36": Rolled(56.5, 448, 10.6, 15.9, 6.99, 0.430, 0.295),
    "W21x44": Rolled(81.6, 843),
    "W18x50": Rolled(88.9, 800, 14.7, 18.0),
    "W24x55": Rolled(114, 1350),
}
METRIC_SHAPES = {
    "IPE300": Rolled(557.1, 8356),
    "IPE330": Rolled(713.1, 11770),
    "IPE360": Rolled(903.6, 16270),
    "IPE400": Rolled(1156, 23130),
    "W250x32.7": Rolled(380),
    "W310x38.7": Rolled(547),
    "W360x44": Rolled(688),
    "W310x60": Rolled(844),
}
BRITISH_MODULI = {
    "UB203x133x25": 230,
    "UB254x146x31": 351,
    "UB305x165x40": 560,
    "UC203x203x46": 450,
    "UB356x171x51": 796,
}


def plate(width, depth, bottom=0):
    return width * depth, bottom + depth / 2, width * depth**3 / 12


def built_up(*parts):
    """Area, centroid and second moment, by the parallel-axis theorem."""
    area = sum(A for A, _, _ in parts)
    axis = sum(A * y for A, y, _ in parts) / area
    return area, axis, sum(I + A * (y - axis) ** 2 for A, y, I in parts)


@problem
def welded_tee_properties(b, h, t_w, t_f):
    A, y, I = built_up(plate(t_w, h - t_f), plate(b, t_f, h - t_f))
    return {"area": A, "neutral_axis": y, "second_moment": I / 1e6, "modulus": I / y / 1e3}


@problem
def girder_with_unequal_flanges(b_1, b_2, h, t):
    _, y, I = built_up(plate(b_1, t), plate(0.5, h, t), plate(b_2, t, t + h))
    return {"neutral_axis": y, "second_moment": I, "top_flange": b_2 * t * (h + 1.5 * t - y)}


@problem
def rolled_beam_with_cover_plate(beam_size, b, t, M):
    W = US_SHAPES[beam_size]
    _, y, I = built_up(plate(b, t), (W.A, t + W.d / 2, W.I))
    return {"neutral_axis": y, "second_moment": I, "top_stress": -12 * M * (t + W.d - y) / I}


@problem
def precast_beam_with_duct(b, h, d, c):
    _, y, I = built_up(plate(b, h), (-pi * d**2 / 4, c + d / 2, -pi * d**4 / 64))
    return {"neutral_axis": y, "second_moment": I / 1e6, "net_area": "bh - pi d^2/4"}


@problem
def triangular_bar_in_bending(b, h, M):
    gradient = 1e3 * M / (b * h**3 / 36)
    return {"apex": -gradient * 2 * h / 3, "base": gradient * h / 3, "modulus": "bh^2/24"}


@problem
def timber_joist_stress_at_a_point(L, w, a, b, h):
    I = b * h**3 / 12
    return {
        "greatest": 12 * w * L**2 / 8 * (h / 2) / I,
        "at_a_point": -12 * w * a * (L - a) / 2 * (h / 2 - 2) / I,
        "formula": "3wL^2/(4bh^2)",
    }


@problem
def cast_iron_tee_with_overhang(L, a, w, h):
    _, y, I = built_up(plate(150, 30), plate(25, h - 30, 30))
    sag, hog = (w * (L**2 - a**2) / (2 * L)) ** 2 / (2 * w), w * a**2 / 2
    return {
        "sagging": sag,
        "hogging": -hog,
        "tension": 1e6 * max(sag * y, hog * (h - y)) / I,
        "compression": 1e6 * max(sag * (h - y), hog * y) / I,
    }


@problem
def channel_under_hogging_moment(b, h, t, M):
    _, y, I = built_up(plate(2 * t, h - t), plate(b, t, h - t))
    return {
        "second_moment": I / 1e4,
        "top_stress": 1e6 * M * (h - y) / I,
        "bottom_stress": -1e6 * M * y / I,
    }


@problem
def flitch_beam(L, w, b, h, t, E_t, E_s):
    n = E_s / E_t
    I = (2 * b + n * t) * h**3 / 12
    timber = 1e6 * w * L**2 / 8 * (h / 2) / I
    return {"timber": timber, "steel": n * timber, "sag": -5e9 * w * L**4 / (384 * E_t * I)}


@problem
def timber_with_steel_strap(b, h, t, M, E_w, E_s):
    n = E_s / E_w
    _, y, I = built_up(plate(b, h, t), plate(n * b, t))
    return {
        "neutral_axis": y,
        "transformed": I,
        "wood": -1e3 * M * (h + t - y) / I,
        "steel": 1e3 * n * M * y / I,
    }


@problem
def stepped_stub_axle(a, b, D, d, P, E):
    return {
        "root": 32e3 * P * (a + b) / (pi * D**3),
        "shoulder": 32e3 * P * b / (pi * d**3),
        "tip": 64 * P / (3 * pi * E) * (((a + b) ** 3 - b**3) / D**4 + b**3 / d**4),
    }


@problem
def rolled_beam_under_two_loads(size, a, P, E):
    S, I = METRIC_SHAPES[size][:2]
    EI = E * I / 100
    return {
        "stress": 1e3 * P * a / S,
        "radius": EI / (P * a),
        "sag": -23e3 * P * (3 * a) ** 3 / (648 * EI),
    }


@problem
def pipe_under_its_own_weight(L, D, t, gamma, E):
    bore = D - 2 * t
    w, I = gamma * pi * (D**2 - bore**2) / 4 / 144, pi * (D**4 - bore**4) / 64
    return {
        "weight": w,
        "stress": 12 * w * L**2 / 8 * (D / 2) / I,
        "sag": -5 * 1728 * w * L**4 / (384e3 * E * I),
    }


@problem
def strip_bent_to_an_arc(L, b, t, M, E):
    return {
        "radius": E * b * t**3 / (12e3 * M),
        "stress": 6e3 * M / (b * t**2),
        "curvature": "12M/(E b t^3)",
    }


@problem
def short_timber_beam_in_shear(L, w, b, h):
    peak = 1.5e3 * (w * L / 2) / (b * h)
    return {
        "greatest": peak,
        "near_the_bottom": peak * (1 - (1 - 100 / h) ** 2),
        "formula": "0.75wL/(bh)",
    }


@problem
def nailed_box_beam(b, h, t, V, F):
    Q, I = b * t * (h + t) / 2, (b * (h + 2 * t) ** 3 - (b - 2 * t) * h**3) / 12
    return {"first_moment": Q, "flow": V * Q / I, "spacing": 2 * F * I / (V * Q)}


@problem
def glued_i_joist(L, a, P, h, t):
    V, I = P * (L - a) / L, (90 * h**3 - (90 - t) * (h - 80) ** 3) / 12
    flange = 90 * 40 * (h / 2 - 20)
    half = flange + t * (h / 2 - 40) ** 2 / 2
    return {"shear_force": V, "glue": 1e6 * V * flange / (I * t), "web": 1e6 * V * half / (I * t)}


@problem
def wide_flange_bracket(size, L, P):
    W = US_SHAPES[size]
    Q = W.b * W.flange * (W.d - W.flange) / 2 + W.web * (W.d / 2 - W.flange) ** 2 / 2
    return {"top_stress": 12 * P * L / W.S, "first_moment": Q, "web": P * Q / (W.I * W.web)}


@problem
def timber_header_depth(L, w, b, sigma):
    h = sqrt(6 * 12 * w * L**2 / 8 / (b * sigma))
    return {"least_depth": h, "sawn_depth": ceil(h), "formula": "sqrt(3wL^2/(4 b sigma))"}


@problem
def pulley_shaft_diameter(L, a, P, sigma):
    d = (32e3 * P * a / (pi * sigma)) ** (1 / 3)
    return {"moment": -P * a, "least_diameter": d, "stock_diameter": 5 * ceil(d / 5)}


@problem
def lightest_floor_girder(L, w, sigma, E):
    S, I = 12 * w * L**2 / 8 / sigma, 360 * 5 * 144 * w * L**3 / (384 * E)
    offered = ("W14x22", "W12x26", "W14x30", "W16x31", "W18x35", "W21x44", "W24x55")
    serve = (name for name in offered if US_SHAPES[name].S >= S and US_SHAPES[name].I >= I)
    return {"modulus": S, "section": next(serve)}


@problem
def lightest_canopy_beam(L, w, P, sigma):
    M = w * L**2 / 2 + P * L
    serve = (name for name, S in BRITISH_MODULI.items() if sigma >= 1e3 * M / S)
    return {"moment": -M, "formula": "-wL^2/2 - PL", "section": next(serve)}


@problem
def safe_load_on_a_runway_beam(size, L, w, sigma):
    M = sigma * METRIC_SHAPES[size].S / 1e3
    return {"safe_moment": M, "safe_load": 4 * (M - w * L**2 / 8) / L}


@problem
def laminations_for_a_glulam_beam(L, w, b, t, E):
    I = 300 * 5 * w * (1e3 * L) ** 3 / (384e3 * E)
    h = (12 * I / b) ** (1 / 3)
    return {"depth": h, "boards": ceil(h / t)}


@problem
def beam_with_an_inclined_pull(L, a, P, theta):
    H = P * cos(radians(theta))
    return {
        "free_body": "A:up,A:left,B:up",
        "horizontal": -H,
        "axial": H,
        "roller": "P sin(theta) a/L",
    }


@problem
def wall_bracket_with_a_guy_wire(L, a, W, T, theta):
    lift = T * sin(radians(theta))
    return {"vertical": W - lift, "couple": W * a - lift * L, "thrust": "-T cos θ"}


@problem
def barge_with_cargo_amidships(a, b, w):
    q = w * b / (2 * a + b)
    moment = q * (a + b / 2) ** 2 / 2 - w * b**2 / 8
    return {"buoyancy": q, "shear": q * a, "moment": moment, "formula": "wab/4"}


@problem
def footing_under_two_columns(a, b, P):
    q = 2 * P / (2 * a + b)
    hogging = q * (a + b / 2) ** 2 / 2 - P * b / 2
    return {"soil": q, "hogging": hogging, "under_a_column": "Pa^2/(2a + b)"}


@problem
def overhang_point_of_contraflexure(L, a, w, P):
    R = w * L / 2 - P * a / L
    return {
        "sagging": R**2 / (2 * w),
        "sagging_at": R / w,
        "hogging_at": L,
        "contraflexure": "L - 2Pa/(wL)",
    }


@problem
def hinged_beam_free_body(a, b, w, H):
    arrows = "A:up,A:right,A:clockwise,C:up"
    return {"free_body": arrows, "roller": w * b / 2, "horizontal": H, "couple": "wab/2"}


@problem
def diagrams_in_symbols(L, w):
    return {"contraflexure": 8 * L / 9}


@problem
def span_with_one_of_three_loads(case, L, a, P, M, w):
    if case == 1:
        return {"left_reaction": P * (L - a) / L, "greatest": P * a * (L - a) / L}
    if case == 2:
        return {"left_reaction": -M / L, "greatest": M * (L - a) / L}
    R = w * (L - a) ** 2 / (2 * L)
    return {"left_reaction": R, "greatest": R * a + R**2 / (2 * w), "place": a + R / w}


@problem
def propped_cantilever_boundary_conditions(L, w):
    return {"conditions": "v(0)=0, v'(0)=0, v(L)=0", "intensity": "-w(1 - x/L)", "prop": w * L / 10}


@problem
def two_segments_continuity(L, a, P):
    b = L - a
    return {
        "supports": "y_A = y_B = 0",
        "joint": "y1(a) = y2(a) and θ1(a) = θ2(a)",
        "first_constant": -P * b * (L**2 - b**2) / (6 * L),
        "last_constant": "Pa^3/6",
    }


@problem
def conditions_at_a_hinge(a, b, w, EI):
    return {
        "conditions": "y(A) = 0; dy/dx = 0 at A; y(C) = 0; y1(B) = y2(B)",
        "hinge": -1e3 * (w * b / 2) * a**3 / (3 * EI),
        "slope": "-wba^2/(4EI)",
    }


@problem
def conditions_at_a_spring_and_a_settled_support(L, w, k, s, EI):
    return {
        "conditions": "y(0) = s, y(L) = wL/(2k)",
        "middle": (s + 1e3 * w * L / (2 * k)) / 2 + 5e3 * w * L**4 / (384 * EI),
        "constant": "EI s",
    }


@problem
def load_function_with_a_couple(a, P, M):
    return {
        "right_reaction": P / 3 + M / (3 * a),
        "load": "(2P/3 - M/(3a))<x>^-1 - P<x-a>^-1 + M<x-2a>^-2",
        "moment": "(2P/3 - M/(3a))x - P<x-a> + M<x-2a>^0",
    }


@problem
def load_function_of_a_patch(a, b, L, w):
    R, M = w * (b - a), w * (b**2 - a**2) / 2
    return {"couple": M, "load": f"{R}<x>^-1 - {M}<x>^-2 - {w}<x-{a}>^0 + {w}<x-{b}>^0"}


@problem
def constants_for_a_cantilever(L, w, P):
    return {
        "conditions": "at x = L, y = 0 and y' = 0",
        "first": w * L**3 / 6 + P * L**2 / 2,
        "second": -w * L**4 / 8 - P * L**3 / 3,
        "formula": "-wL^4/8 - PL^3/3",
    }


@problem
def macaulay_constants_for_an_overhang(a, L, P, E, I):
    drop = P * a**2 * (L + a) / 3
    return {
        "moment": "-Px + P(1 + a/L)<x-a>",
        "first": P * a * L / 3 + P * a**2 / 2,
        "second": -drop,
        "tip": -1728 * drop / (E * I),
    }


@problem
def counting_redundants(left_wall, right_wall, second_prop, a, w):
    arrows = ["A:up", "A:right", "B:up", "D:up"]
    arrows += ["A:clockwise"] * int(left_wall) + ["C:up"] * int(second_prop)
    arrows += ["D:clockwise", "D:left"] * int(right_wall)
    return {"free_body": ",".join(arrows), "degree": 1 + left_wall + right_wall + second_prop}


@problem
def fixed_beam_with_a_yielding_wall(L, w, phi, EI):
    left, right = -w * L**2 / 12 - 2 * EI * phi / L, -w * L**2 / 12 + 4 * EI * phi / L
    R = w * L / 2 + (right - left) / L
    return {
        "firm_end": left,
        "yielding_end": "4 EI phi/L - wL^2/12",
        "first_contraflexure": (R - sqrt(R**2 + 2 * w * left)) / w,
    }


@problem
def cantilever_on_a_flexible_joint(L, P, k, E, I):
    return {
        "joint": -P * L / k,
        "tip": -12 * P * L**2 / k - 1728 * P * L**3 / (3 * E * I),
        "formula": "-PL^3/(3EI) - PL^2/k",
    }


@problem
def balcony_held_by_a_hanger(L, H, w, EI, EA):
    T = w * L**4 / (8 * EI) / (L**3 / (3 * EI) + H / EA)
    return {"tension": T, "tip": -1e3 * T * H / EA, "formula": "(wL^4/(8EI))/(L^3/(3EI) + H/EA)"}


@problem
def span_with_one_end_partly_fixed(L, w, k, EI):
    M = w * L**3 / (24 * EI) / (L / (3 * EI) + 1 / k)
    return {"end_moment": -M, "end_slope": -M / k, "formula": "-(wL^2/8)/(1 + 3EI/(kL))"}


@problem
def conjugate_beam_with_a_stiffer_half(L, P, EI):
    return {
        "left_slope": -P * L**2 / (24 * EI),
        "middle": -1e3 * P * L**3 / (64 * EI),
        "right_slope": "5PL^2/(96EI)",
    }


@problem
def sign_post_sway_by_unit_load(h, a, P, H, E, I):
    inches = 1728 / (E * I)
    return {
        "sway": inches * (H * h**3 / 3 + P * a * h**2 / 2),
        "drop": -inches * (P * a**3 / 3 + P * a**2 * h + H * a * h**2 / 2),
        "formula": "Hh^3/(3EI) + Pah^2/(2EI)",
    }


@problem
def what_changes_the_sag(L, w, b, t, E):
    sag = -5 * w * L**4 / (384e6 * E * b * t**3 / 12)
    return {"sag": sag, "longer": "sixteen", "stiffer": "thickness"}


@problem
def shapes_of_the_diagrams(case, L, P, w):
    shape = {1: "sloping", 2: "parabola", 3: "cubic"}[case]
    return {"moment_shape": shape, "at_the_wall": "slope,deflection"}


@problem
def which_limits_does_the_joist_meet(L, w, h, sigma, delta, E):
    I = 63 * h**3 / 12
    met = {
        "strength": 1e6 * w * L**2 / 8 * (h / 2) / I <= sigma,
        "stiffness": 5e9 * w * L**4 / (384 * E * I) <= delta,
    }
    limits = ",".join(name for name, holds in met.items() if holds) or "neither"
    return {"limits": limits, "greatest_shear": "end_axis"}
