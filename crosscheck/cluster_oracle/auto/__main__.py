"""`python -m cluster_oracle.auto` compiles the loops now, so that no later time limit is spent on it."""

import numpy as np

from .bound.gradient import Pool
from .bound.pricing import Pricer
from .bound.tabu import Tabu
from .improve import Annealer
from .incumbent import Incumbent
from .reduce import Blocks

if __name__ == "__main__":
    blocks, ones = Blocks.of_twins(3, [(0, 1), (1, 2)]), np.ones(3)
    pool = Pool.of(blocks, Annealer(blocks, Incumbent(certify=False)).round((), 1))
    pool.advanced([], np.array(blocks.weights), ones, 1)
    Pricer(blocks).price(ones, 1)
    Tabu(blocks).improve([(0,)], np.array([1]), ones, 1)
