# Writes examples/perturb-seq.h5ad, a simulated screen. It needs anndata: python3 scripts/perturb-seq.py
from pathlib import Path

import anndata
import numpy as np
import pandas as pd

GENES = [f"G{k}" for k in range(1, 13)]
# A cascade from G1, a feedback loop through G7, G8 and G9, and G12 on its own.
EDGES = [
    (1, 2, 0.6), (1, 3, -0.5), (2, 4, 0.5), (3, 5, 0.6), (4, 6, -0.5), (5, 6, 0.4),
    (6, 7, 0.5), (7, 8, 0.6), (8, 9, 0.5), (9, 7, -0.4), (9, 10, 0.5), (11, 10, -0.6),
]
CONTROLS, CELLS_PER_GUIDE = 600, 50
KNOCK_DOWNS = {"a": -3.0, "b": -2.0}

random = np.random.default_rng(1)
network = np.zeros((len(GENES), len(GENES)))
for source, target, effect in EDGES:
    network[source - 1, target - 1] = effect

cells = [("non-targeting", "non-targeting", 0.0)] * CONTROLS
for gene in GENES:
    for guide, shift in KNOCK_DOWNS.items():
        cells += [(gene, f"{gene}-{guide}", shift)] * CELLS_PER_GUIDE
obs = pd.DataFrame([cells[k] for k in random.permutation(len(cells))], columns=["gene", "guide", "shift"])

shifts = np.equal.outer(obs["gene"].to_numpy(), GENES) * obs.pop("shift").to_numpy()[:, None]
x = 8 + (shifts + random.normal(size=shifts.shape)) @ np.linalg.inv(np.eye(len(GENES)) - network)
obs.index = [f"c{k}" for k in range(len(obs))]
screen = anndata.AnnData((np.round(16 * x) / 16).astype(np.float32), obs.astype("category"), pd.DataFrame(index=GENES))
screen.write_h5ad(Path(__file__).parent.parent / "examples" / "perturb-seq.h5ad", compression="gzip")
