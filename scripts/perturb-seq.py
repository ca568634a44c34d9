# Writes two simulated screens of one network to examples/: perturb-seq.h5ad, which is normalised, and screen.h5ad,
# which holds raw counts in batches. It needs anndata: python3 scripts/perturb-seq.py
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
from scipy import sparse

GENES = [f"G{k}" for k in range(1, 13)]
# A cascade from G1, a feedback loop through G7, G8 and G9, and G12 on its own.
EDGES = [
    (1, 2, 0.6), (1, 3, -0.5), (2, 4, 0.5), (3, 5, 0.6), (4, 6, -0.5), (5, 6, 0.4),
    (6, 7, 0.5), (7, 8, 0.6), (8, 9, 0.5), (9, 7, -0.4), (9, 10, 0.5), (11, 10, -0.6),
]
CONTROLS, CELLS_PER_GUIDE = 600, 50

network = np.zeros((len(GENES), len(GENES)))
for source, target, effect in EDGES:
    network[source - 1, target - 1] = effect


def simulate(random, knock_downs, noise):
    """The cells' annotations, and their states. `knock_downs` has the shift that each of a gene's guides makes."""
    cells = [("non-targeting", "non-targeting", 0.0)] * CONTROLS
    for gene in GENES:
        for guide, shift in knock_downs.items():
            cells += [(gene, f"{gene}-{guide}", shift)] * CELLS_PER_GUIDE
    obs = pd.DataFrame([cells[k] for k in random.permutation(len(cells))], columns=["gene", "guide", "shift"])
    shifts = np.equal.outer(obs["gene"].to_numpy(), GENES) * obs.pop("shift").to_numpy()[:, None]
    obs.index = [f"c{k}" for k in range(len(obs))]
    return obs, (shifts + noise * random.normal(size=shifts.shape)) @ np.linalg.inv(np.eye(len(GENES)) - network)


def write(name, x, obs, genes):
    screen = anndata.AnnData(x, obs.astype("category"), pd.DataFrame(index=genes))
    screen.write_h5ad(Path(__file__).parent.parent / "examples" / name, compression="gzip")


def write_normalised(random):
    obs, states = simulate(random, {"a": -3.0, "b": -2.0}, 1)
    write("perturb-seq.h5ad", (np.round(16 * (8 + states)) / 16).astype(np.float32), obs, GENES)


def write_counts(random):
    """Twenty abundant genes that nothing targets make up most of a cell's total."""
    obs, states = simulate(random, {"a": -1.8, "b": -1.2}, 0.25)
    others = [f"H{k}" for k in range(1, 21)]
    levels = np.concatenate([random.lognormal(1.2, 0.6, len(GENES)), random.lognormal(3.8, 0.4, len(others))])
    states = np.hstack([states, random.normal(0, 0.1, (len(obs), len(others)))])
    batches = random.integers(3, size=len(obs))
    obs["batch"] = [f"lane{batch + 1}" for batch in batches]
    logs = states + random.normal(0, 0.2, (3, len(levels)))[batches] + random.normal(0, 0.35, (len(obs), 1))
    write("screen.h5ad", sparse.csr_matrix(random.poisson(levels * np.exp(logs)).astype(np.float32)), obs, GENES + others)


write_normalised(np.random.default_rng(1))
write_counts(np.random.default_rng(2))
