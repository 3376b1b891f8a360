"""What the models other than the default work on, beside the four states of each node."""

from aerolast.aero.lag import Lag
from aerolast.aero.polar_table import Polars
from aerolast.numerics.records import Record, Table, Wide


class Airfoil(Record):
    """An element's constants. Times are in half-chord passages, and rates are their inverses."""

    normal_slope: Wide  # per rad
    upper_onset: Wide  # where a vortex forms: IAG's angles, or AeroDyn's normal forces
    lower_onset: Wide
    vortex_rate: Wide
    vortex_travel: Wide
    vortex_arm: Wide  # chords
    strouhal: Wide
    a5: Wide
    b5: Wide
    filter_rate: Wide
    cut_out: Wide  # rad
    fade_range: Wide


class Vortex(Record):
    """A leading-edge vortex. It has no part in a small vibration, so none in a linear model."""

    force: Wide  # its normal-force coefficient
    source: Wide  # the force that separation has taken, whose growth feeds the vortex
    age: Wide  # half-chord passages; s in `UA_Mod` 5
    arm: Wide  # chords behind the aerodynamic centre
    fed: Wide  # these two are 1 or 0
    armed: Wide
    spin: Wide  # the pitch rate when it formed


class Memory(Record):
    """The states of a node that a linear model leaves out."""

    vortex: Vortex
    slow_flap: Lag
    fast_flap: Lag
    # The rest is for Leishman and Beddoes's models.
    angle: Lag  # the two low-pass filters
    pitch_rate: Lag
    slow_pitch_rate: Lag
    fast_pitch_rate: Lag
    moment_pitch_rate: Lag
    angle_impulse: Lag
    rate_impulse: Lag
    moment_impulse: Lag
    suction_share: Lag
    moment: Lag  # Gonzalez's arm, or Minnema and Pierce's angle
    separation_factor: Wide  # on the rates of separation and of the vortex's decay
    decay_factor: Wide


class Stall(Record):
    model: int  # the address of its plug-in; 0 for the default
    speed_of_sound: float
    per_reynolds: float  # s/m^2: times speed and chord, the Reynolds number over the middle one
    airfoils: Table[Airfoil]
    curves: Polars  # each model has its own columns
    memory: Table[Memory]  # (2, nodes), as the rotor's states
